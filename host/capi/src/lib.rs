//! The C ABI of a whole job: a text or a batched callback in, and factors out term by term.

#![allow(unsafe_code, non_camel_case_types, reason = "this is a C ABI")]

mod answer;
mod callback;
mod job;
mod status;

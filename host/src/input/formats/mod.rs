//! What is not a dialect's to decide: how a text is laid out, and the formats that are rewritten as plain text.

pub(super) mod answer;
pub(super) mod kira;
pub(super) mod latex;
pub(super) mod layout;

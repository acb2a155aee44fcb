//! FORM, without its preprocessor.

use crate::input::language::terms::*;

pub(super) const DIALECT: Dialect = Dialect {
    name: "form",
    title: "FORM",
    extensions: "frm",
    comments: &[FirstColumn("*")],
    line_ends: LineEnds::AreBlanks,
    marks: &[(End, ";"), (Define, "=")],
    words: &[
        (Call(F::Binomial), "binom_"),
        (Call(F::Gcd), "gcd_"),
        (Call(F::Loop(Total::Sum, Binder::Before)), "sum_"),
        (whole(Whole::Abs), "abs_"),
        (whole(Whole::Min), "min_"),
        (whole(Whole::Max), "max_"),
        (whole(Whole::Factorial), "fac_"),
        (ImaginaryUnit, "i_"),
        (Declare, "Symbols Symbol symbols symbol S"),
        (Role::Type(Type::Any), "Local local L Global global G"),
        (Command, ".sort"),
        (Directive, "Print print Format format On on Off off Factorize"),
        (Stop, ".end"),
        (Switch(Cause::FiniteField), "Modulus modulus"),
    ],
    features: &[
        StarPowers,
        DoubleSigns,
        NoLetterExponents,
        BuiltInUnderscores,
        RoundIndices,
        NoSquareLists,
        BackwardSums,
        LateRedefinitions,
    ],
    loops: Scope::Unsure,
    ..Dialect::USUAL
};

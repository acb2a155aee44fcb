//! All the terms of a description under one import.

pub(in crate::input) use super::description::Comment::*;
pub(in crate::input) use super::description::Feature::*;
pub(in crate::input) use super::description::Mark::{Arrow, Define, End, Infix, Keyword, Pipe, Postfix, Question};
pub(in crate::input) use super::description::Role::{
    Adjoins, Call, Command, Declare, Directive, ImaginaryUnit, Import, Makes, MinimalPolynomial, Module, Numbers,
    Prefix, Previous, Reserved, Reset, RingStatement, Setting, Stop, Switch, Unsupported, UnsupportedCall,
};
pub(in crate::input) use super::description::{
    AddedScalar, Adjacency, Dialect, IntegerQuotient, Level, LineEnds, Made, Mark, Orientation, Prompt, Role, Scope,
    Side, Type,
};
pub(in crate::input) use super::function::Function as F;
pub(in crate::input) use super::function::{
    Adjoined, Binder, Characteristic, Coefficient, Comparison, Derivative, Discriminant, Named, Order, Resultant,
    RootIndex, Rows, Subject, Task, Total, Whole,
};
pub(in crate::input) use super::shared::Cause;

const fn comparison(comparison: Comparison) -> Mark {
    Infix(Level::Comparison, F::Compare(comparison))
}

pub(in crate::input) const EQUATION: Mark = Infix(Level::Comparison, F::Equation);
pub(in crate::input) const EQUAL: Mark = comparison(Comparison::Equal);
pub(in crate::input) const UNEQUAL: Mark = comparison(Comparison::Unequal);
pub(in crate::input) const LESS: Mark = comparison(Comparison::Less);
pub(in crate::input) const AT_MOST: Mark = comparison(Comparison::AtMost);
pub(in crate::input) const GREATER: Mark = comparison(Comparison::Greater);
pub(in crate::input) const AT_LEAST: Mark = comparison(Comparison::AtLeast);
pub(in crate::input) const AND: Mark = Infix(Level::And, F::And);
pub(in crate::input) const OR: Mark = Infix(Level::Or, F::Or);
pub(in crate::input) const RANGE: Mark = Infix(Level::Range, F::Range);
pub(in crate::input) const RULE: Mark = Infix(Level::Rule, F::Rule);
pub(in crate::input) const FACTORIAL: Mark = Postfix(F::Whole(Whole::Factorial));

pub(in crate::input) const SQUARE_ROOT: Role = Call(F::Root(RootIndex::Fixed(2)));
pub(in crate::input) const CUBE_ROOT: Role = Call(F::Root(RootIndex::Fixed(3)));
pub(in crate::input) const ROOT: Role = Call(F::Root(RootIndex::Given));

/// An operator on integers that binds as a product does.
pub(in crate::input) const fn dividing(function: Whole) -> Mark {
    Infix(Level::Product, F::Whole(function))
}

pub(in crate::input) const fn whole(function: Whole) -> Role {
    Call(F::Whole(function))
}

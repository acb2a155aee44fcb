//! Arithmetic on any values, where some may be vectors or matrices.

use std::rc::Rc;

use super::Interpreter;
use super::conversions::misplaced;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::linear::algebra::{check_size, check_square, misfit};
use crate::formula::scalar::{self, Scalar, number};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::dialects::candidates::DialectSet;
use crate::input::fault::{Located as _, Reading, exponent_too_large, foreign, refusal};
use crate::input::language::description::{AddedScalar, Feature, Orientation};

/// A vector or a matrix that takes part in arithmetic.
#[derive(Clone)]
pub(super) struct Operand {
    pub is_vector: bool,
    pub entries: Rc<SparseMatrix>,
    /// Whether it stands for the inverse of those.
    pub is_inverse: bool,
}

/// A product of vectors and matrices.
enum Product {
    Scalar(Scalar),
    Array(Operand),
}

impl Operand {
    fn is_single(&self) -> bool {
        self.entries.rows * self.entries.columns == 1 && !self.is_inverse
    }
}

impl Interpreter<'_> {
    /// The value as a vector or a matrix, unless it is a scalar.
    pub(super) fn operand(&mut self, located: &Located) -> Reading<Option<Operand>> {
        let (is_vector, feature) = match &located.0 {
            Value::Inverse(matrix) => {
                return Ok(Some(Operand { is_vector: false, entries: matrix.clone(), is_inverse: true }));
            }
            Value::Array(kind @ (ArrayKind::Vector | ArrayKind::Matrix), _) => (kind.is_flat(), None),
            Value::Array(ArrayKind::List, _) | Value::Range(_) => (true, Some(Feature::ListsAreVectors)),
            Value::Array(ArrayKind::Rows, _) | Value::Group(GroupKind::List, _) => {
                (false, Some(Feature::ListsAreMatrices))
            }
            _ => return Ok(None),
        };
        // Lists in braces are plain text only as long as nothing is computed with them.
        let is_shown = !self.has_brace_arrays || self.dialects.narrow(DialectSet::EVERY.without(DialectSet::PLAIN));
        if self.has_brace_arrays {
            self.notes.evidence(located.1, "{");
        }
        if feature.is_some_and(|feature| !is_shown || !self.dialects.has(feature)) {
            return Err(foreign(
                located.1,
                "a list is no matrix or vector here: make it one, or write it in another system's way",
            ));
        }
        Ok(Some(Operand { is_vector, entries: self.matrix(located)?, is_inverse: false }))
    }

    /// The value of a result, which is a list where lists are all that there is.
    pub(super) fn result(&self, is_vector: bool, entries: SparseMatrix) -> Value {
        let kind = match (is_vector, self.dialects.has(Feature::OnlyLists)) {
            (true, true) => ArrayKind::List,
            (false, true) => ArrayKind::Rows,
            (true, false) => ArrayKind::Vector,
            (false, false) => ArrayKind::Matrix,
        };
        Value::array(kind, entries)
    }

    fn entries_of(&mut self, operand: Operand, at: usize) -> Reading<Rc<SparseMatrix>> {
        if operand.is_inverse { self.matrix(&(Value::Inverse(operand.entries), at)) } else { Ok(operand.entries) }
    }

    /// The scalars, the multiples of the identity, and the rest in order.
    fn sorted_out(&mut self, values: &[Located]) -> Reading<(Vec<Scalar>, Vec<Scalar>, Vec<Operand>)> {
        let (mut scalars, mut uniforms, mut operands) = (Vec::new(), Vec::new(), Vec::new());
        for value in values {
            match (self.operand(value)?, &value.0) {
                (Some(operand), _) => operands.push(operand),
                (_, Value::Uniform(scalar)) => uniforms.push(scalar.clone()),
                _ => scalars.push(self.scalar(value)?),
            }
        }
        Ok((scalars, uniforms, operands))
    }

    pub(super) fn add(&mut self, summands: Vec<Located>, at: usize) -> Reading<Value> {
        let (mut scalars, mut diagonal, mut operands) = self.sorted_out(&summands)?;
        if operands.iter().any(|operand| !operand.is_single()) && self.dialects.has(Feature::Entrywise) {
            scalars
                .extend(operands.extract_if(.., |operand| operand.is_single()).map(|single| single.entries.get(0, 0)));
        }
        let Some(first) = operands.iter().find(|operand| !operand.is_vector).or(operands.first()).cloned() else {
            let is_uniform = !diagonal.is_empty() && scalars.is_empty();
            let sum = scalar::sum(scalars.into_iter().chain(diagonal));
            return Ok(if is_uniform { Value::Uniform(sum) } else { Value::Scalar(sum) });
        };
        let SparseMatrix { rows, columns, .. } = *first.entries;
        let mut matrices = Vec::new();
        for operand in operands {
            let is_turned =
                operand.is_vector && !first.is_vector && columns == 1 && !self.dialects.has(Feature::Entrywise);
            matrices.push(if is_turned {
                Rc::new(operand.entries.transposed())
            } else {
                self.entries_of(operand, at)?
            });
        }
        let added = self.graph.shortened(scalar::sum(scalars));
        match (!added.is_zero()).then(|| self.dialects.ask(|dialect| dialect.added_scalars)) {
            None => {}
            Some(Some(AddedScalar::Everywhere)) => {
                matrices.push(Rc::new(dense(rows, columns, at, |_, _| Ok(added.clone()))?))
            }
            Some(Some(AddedScalar::OnDiagonal)) => diagonal.push(added),
            Some(None) if first.is_single() => diagonal.push(added),
            Some(None) => {
                return Err(refusal(
                    at,
                    "systems disagree on a matrix plus a scalar: multiply the scalar by an identity matrix",
                ));
            }
        }
        if !diagonal.is_empty() {
            check_square(&first.entries, "diagonal to add a scalar to").at(at)?;
            matrices.push(Rc::new(SparseMatrix::diagonal(std::iter::repeat_n(scalar::sum(diagonal), rows))));
        }
        let sum = self.graph.matrix_sum(&matrices.iter().map(Rc::as_ref).collect::<Vec<_>>()).at(at)?;
        Ok(self.result(first.is_vector, sum))
    }

    pub(super) fn multiply(&mut self, factors: Vec<Located>, at: usize) -> Reading<Value> {
        let (scalars, uniforms, operands) = self.sorted_out(&factors)?;
        let is_uniform = !uniforms.is_empty();
        let mut factor = match &[scalars, uniforms].concat()[..] {
            [a, b] => scalar::times(a, b),
            all => scalar::product(&all.iter().map(|factor| (factor.clone(), 1)).collect::<Vec<_>>()),
        };
        let mut product = None;
        for operand in operands {
            let next = match product.take() {
                None => Product::Array(operand),
                Some(earlier) => self.starred(earlier, operand, at)?,
            };
            match next {
                Product::Scalar(scalar) => factor = scalar::times(&factor, &scalar),
                Product::Array(array) => product = Some(array),
            }
        }
        match product {
            None if is_uniform => Ok(Value::Uniform(factor)),
            None => Ok(Value::Scalar(factor)),
            Some(product) if factor.as_number().is_some_and(|factor| factor.is_one()) => Ok(self.value_of(product)),
            Some(product) => {
                let is_vector = product.is_vector;
                let entries = self.entries_of(product, at)?;
                let multiple = self.graph.multiple(factor, &entries).at(at)?;
                Ok(self.result(is_vector, multiple))
            }
        }
    }

    fn value_of(&self, Operand { is_vector, entries, is_inverse }: Operand) -> Value {
        if is_inverse { Value::Inverse(entries) } else { self.result(is_vector, Rc::unwrap_or_clone(entries)) }
    }

    /// What `*` makes of two arrays.
    fn starred(&mut self, a: Operand, b: Operand, at: usize) -> Reading<Product> {
        if self.dialects.has(Feature::Entrywise) {
            return self.entrywise_product(a, b, at).map(Product::Array);
        }
        if a.is_vector && b.is_vector && self.dialects.ask(|dialect| dialect.vectors.is_some()) {
            return Err(refusal(at, "systems disagree on a product of two vectors: transpose one"));
        }
        self.matrix_product(a, b, at)
    }

    fn entrywise_product(&mut self, a: Operand, b: Operand, at: usize) -> Reading<Operand> {
        let (is_vector, other_is_vector) = (a.is_vector, b.is_vector);
        let (a, b) = (self.entries_of(a, at)?, self.entries_of(b, at)?);
        let (is_vector, product) = match (a.as_single(), b.as_single()) {
            (Some(factor), None) => (other_is_vector, self.graph.multiple(factor, &b)),
            (None, Some(factor)) => (is_vector, self.graph.multiple(factor, &a)),
            _ => (is_vector && other_is_vector, self.graph.entrywise_product(&a, &b)),
        };
        Ok(Operand { is_vector, entries: Rc::new(product.at(at)?), is_inverse: false })
    }

    /// A vector lies as its dialect says, or else as it fits. A product with an inverse is one elimination.
    fn matrix_product(&mut self, a: Operand, b: Operand, at: usize) -> Reading<Product> {
        let orientation = (a.is_vector != b.is_vector).then(|| self.dialects.ask(|dialect| dialect.vectors)).flatten();
        let is_left_column = a.is_vector && orientation == Some(Orientation::Column) && b.entries.rows == 1;
        let is_right_row = b.is_vector && orientation == Some(Orientation::Row) && a.entries.columns == 1;
        let left = if is_left_column { Rc::new(a.entries.transposed()) } else { a.entries.clone() };
        let right = if b.is_vector && !is_right_row { Rc::new(b.entries.transposed()) } else { b.entries.clone() };
        let product = match (a.is_inverse, b.is_inverse) {
            (false, false) if left.columns != right.rows && (a.is_single() || b.is_single()) => {
                return self.entrywise_product(a, b, at).map(Product::Array);
            }
            _ if left.columns != right.rows => Err(misfit(&left, &right, "multiplied")),
            (false, false) => self.graph.matrix_product(&left, &right),
            (true, false) => self.graph.solution(&left, &right),
            (false, true) => {
                self.graph.solution(&right.transposed(), &left.transposed()).map(|solution| solution.transposed())
            }
            (true, true) => self.graph.matrix_product(&right, &left),
        };
        let product = product.at(at)?;
        let is_inverse = a.is_inverse && b.is_inverse;
        let (is_vector, entries) =
            match (a.is_vector && !is_left_column, b.is_vector && orientation != Some(Orientation::Row)) {
                (true, true) => return Ok(Product::Scalar(product.get(0, 0))),
                (true, false) => (true, product),
                (false, true) => (true, product.transposed()),
                (false, false) => (false, product),
            };
        Ok(Product::Array(Operand { is_vector, entries: Rc::new(entries), is_inverse }))
    }

    /// The operands of a function or an operator that takes no scalars.
    pub(super) fn required_operand(&mut self, located: &Located) -> Reading<Operand> {
        self.operand(located)?.ok_or_else(|| misplaced(located, "a matrix or a vector"))
    }

    /// The product that is never entrywise.
    pub(super) fn dot(&mut self, left: &Located, right: &Located, at: usize) -> Reading<Value> {
        let (left, right) = (self.required_operand(left)?, self.required_operand(right)?);
        Ok(match self.matrix_product(left, right, at)? {
            Product::Scalar(scalar) => Value::Scalar(scalar),
            Product::Array(product) => self.value_of(product),
        })
    }

    /// What `^` makes of a value that is not plainly a scalar.
    pub(super) fn array_power(&mut self, base: Located, exponent: i64, at: usize) -> Reading<Value> {
        if self.operand(&base)?.is_some() && !self.dialects.has(Feature::Entrywise) {
            return self.matrix_power(&base, exponent, at);
        }
        self.entrywise(&base, &(Value::Integer(exponent), at), Self::scalar_power)
    }

    pub(super) fn matrix_power(&mut self, base: &Located, exponent: i64, at: usize) -> Reading<Value> {
        let Operand { entries, is_inverse, .. } = self.required_operand(base)?;
        check_square(&entries, "powers or inverse").at(at)?;
        let magnitude = u32::try_from(exponent.unsigned_abs()).map_err(|_| exponent_too_large(at))?;
        let power = self.graph.matrix_power(&entries, magnitude).at(at)?;
        Ok(if is_inverse != (exponent < 0) { Value::Inverse(Rc::new(power)) } else { self.result(false, power) })
    }

    pub(super) fn scalar_power(&mut self, base: Scalar, exponent: Scalar, at: usize) -> Reading<Scalar> {
        self.stack.push(Value::Scalar(base), at);
        self.stack.push(Value::Scalar(exponent), at);
        self.raise(at)?;
        let power = self.stack.pop();
        self.scalar(&power)
    }

    pub(super) fn scalar_quotient(&mut self, above: Scalar, below: Scalar, at: usize) -> Reading<Scalar> {
        Ok(scalar::times(&above, &self.scalar_power(below, number(-1), at)?))
    }

    /// An operation on each pair of entries, where a scalar goes with every entry.
    pub(super) fn entrywise(
        &mut self,
        left: &Located,
        right: &Located,
        operation: fn(&mut Self, Scalar, Scalar, usize) -> Reading<Scalar>,
    ) -> Reading<Value> {
        let at = right.1;
        let mut sides = Vec::new();
        for side in [left, right] {
            sides.push(match self.operand(side)? {
                Some(operand) => (Some(operand.is_vector), self.entries_of(operand, at)?),
                None => {
                    let scalar = self.scalar(side)?;
                    (None, Rc::new(SparseMatrix::single(self.graph.shortened(scalar))))
                }
            });
        }
        let [(left_kind, a), (right_kind, b)] = [sides[0].clone(), sides[1].clone()];
        let shape = if left_kind.is_some() { &a } else { &b };
        if left_kind.and(right_kind).is_some() && (a.rows, a.columns) != (b.rows, b.columns) {
            return Err(misfit(&a, &b, "combined entry by entry")).at(at);
        }
        self.graph.spend(shape.rows * shape.columns).at(at)?;
        let entry = |matrix: &SparseMatrix, row, column| matrix.as_single().unwrap_or_else(|| matrix.get(row, column));
        let entries = dense(shape.rows, shape.columns, at, |row, column| {
            operation(self, entry(&a, row, column), entry(&b, row, column), at)
        })?;
        Ok(match left_kind.or(right_kind) {
            Some(is_vector) => self.result(is_vector, entries),
            None => Value::Scalar(entries.get(0, 0)),
        })
    }
}

pub(super) fn dense(
    rows: usize,
    columns: usize,
    at: usize,
    mut entry: impl FnMut(usize, usize) -> Reading<Scalar>,
) -> Reading<SparseMatrix> {
    check_size(rows, columns, rows * columns).at(at)?;
    let places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    let entries = places.map(|(row, column)| Ok(Entry { row, column, value: entry(row, column)? }));
    Ok(SparseMatrix::new(rows, columns, entries.collect::<Reading<Vec<_>>>()?))
}

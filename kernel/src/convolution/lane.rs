//! One prime of a product, in Montgomery words or in doubles, and the way back from several.

use crate::dispatch::return_from_doubles;
use crate::{Field, Residue, ntt};

/// The three largest primes c 2^32 + 1 below 2^63, in rising order.
const WORD_PRIMES: [Field; 3] =
    [Field::of_odd(0x7fff_ffdb_0000_0001), Field::of_odd(0x7fff_ffe9_0000_0001), Field::of_odd(0x7fff_fff9_0000_0001)];
/// The same for doubles.
const DOUBLE_PRIMES: [Field; 3] =
    [Field::of_odd(0x3_efa1_0000_0001), Field::of_odd(0x3_efb5_0000_0001), Field::of_odd(0x3_eff5_0000_0001)];
/// The product of the first k of each has more than k times so many bits.
const WORD_BITS: u32 = 62;
const DOUBLE_BITS: u32 = 49;

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub field: Field,
    /// Never set unless the processor has vector instructions.
    pub is_in_doubles: bool,
    /// Whether the prime is that of the coefficients.
    pub is_own: bool,
}

impl Lane {
    pub fn fill_roots(self, roots: &mut [Residue]) {
        ntt::fill_roots(&self.field, roots);
        return_from_doubles!(if self.is_in_doubles, convolution::convert_roots(&self.field, roots));
    }

    /// Takes words below `bound` to the form that the lane computes in.
    pub fn take_words(self, data: &mut [Residue], bound: u64) {
        return_from_doubles!(if self.is_in_doubles, convolution::from_words(&self.field, data, bound));
        if bound > self.field.modulus() {
            // Adding zero reduces a word below twice the prime.
            for word in data {
                *word = self.field.add(*word, Residue::ZERO);
            }
        }
    }

    /// Takes that form back to words below the prime.
    #[cfg_attr(not(all(feature = "std", target_arch = "x86_64")), expect(unused_variables))]
    pub fn give_words(self, data: &mut [Residue]) {
        return_from_doubles!(if self.is_in_doubles, convolution::to_words(&self.field, data));
    }

    pub fn forward(self, data: &mut [Residue], roots: &[Residue], index: usize) {
        return_from_doubles!(if self.is_in_doubles, transform::forward(&self.field, data, roots, index));
        ntt::forward(self.field, data, roots, index);
    }

    pub fn backward(self, data: &mut [Residue], roots: &[Residue], index: usize) {
        return_from_doubles!(if self.is_in_doubles, transform::backward(&self.field, data, roots, index));
        ntt::backward(self.field, data, roots, index);
    }

    /// 1/`len`, for the length of a transform.
    pub fn inverse_of(self, len: usize) -> Residue {
        self.field.neg(self.field.residue((self.field.modulus() - 1) >> len.ilog2()))
    }

    /// Modulo the own prime a product must lose a factor R, and modulo another it must not. Words
    /// lose it when they are multiplied, and doubles do not. So the fixed operand makes up for that.
    pub fn divide_by_length(self, data: &mut [Residue]) {
        let field = self.field;
        let factor = self.inverse_of(data.len());
        match (self.is_own, self.is_in_doubles) {
            (true, true) => self.scale(data, Residue(field.value(factor))),
            (false, false) => self.scale(data, field.residue(factor.0)),
            _ => self.scale(data, factor),
        }
    }

    /// Undoes [`Lane::divide_by_length`].
    pub fn multiply_by_length(self, data: &mut [Residue]) {
        let field = self.field;
        let factor = field.residue(data.len() as u64);
        match (self.is_own, self.is_in_doubles) {
            (true, true) => self.scale(data, field.residue(factor.0)),
            (false, false) => self.scale(data, Residue(field.value(factor))),
            _ => self.scale(data, factor),
        }
    }

    pub fn scale(self, data: &mut [Residue], factor: Residue) {
        return_from_doubles!(if self.is_in_doubles, convolution::scale(&self.field, data, factor));
        ntt::scale(self.field, data, factor);
    }

    pub fn multiply(self, a: &mut [Residue], b: &[Residue]) {
        return_from_doubles!(if self.is_in_doubles, convolution::multiply(&self.field, a, b));
        ntt::multiply(self.field, a, b);
    }

    pub fn multiply_pair(self, a: &mut [Residue], [b, c, d]: [&[Residue]; 3]) {
        return_from_doubles!(if self.is_in_doubles, convolution::multiply_pair(&self.field, a, [b, c, d]));
        for (((a, &b), &c), &d) in a.iter_mut().zip(b).zip(c).zip(d) {
            *a = self.field.mul_pair(*a, b, c, d);
        }
    }

    /// a = a `factor` - b.
    pub fn scale_and_subtract(self, a: &mut [Residue], factor: Residue, b: &[Residue]) {
        return_from_doubles!(if self.is_in_doubles, convolution::scale_and_subtract(&self.field, a, factor, b));
        ntt::scale(self.field, a, factor);
        for (a, &b) in a.iter_mut().zip(b) {
            *a = self.field.sub(*a, b);
        }
    }

    /// a = `constant` - a, for a value of a fixed operand.
    pub fn subtract_from(self, constant: Residue, a: &mut Residue) {
        return_from_doubles!(if self.is_in_doubles, convolution::subtract_from(&self.field, constant, a));
        *a = self.field.sub(constant, *a);
    }
}

/// Enough primes to hold a product over the integers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Auxiliary {
    count: usize,
    pub is_in_doubles: bool,
}

impl Auxiliary {
    pub fn holding(bits: u32, has_vectors: bool) -> Self {
        let is_in_doubles = has_vectors && bits < 3 * DOUBLE_BITS + 2;
        let count = bits.saturating_add(1).div_ceil(if is_in_doubles { DOUBLE_BITS } else { WORD_BITS });
        Self { count: count.min(3) as usize, is_in_doubles }
    }

    pub fn fields(self) -> &'static [Field] {
        let all: &[Field; 3] = if self.is_in_doubles { &DOUBLE_PRIMES } else { &WORD_PRIMES };
        &all[..self.count]
    }

    /// Garner's algorithm: the integer is d0 + q0 d1 + q0 q1 d2, and `first` gets it over R modulo p.
    pub fn combine(self, field: &Field, first: &mut [Residue], others: &mut [Residue]) {
        return_from_doubles!(if self.is_in_doubles && self.count == 1, convolution::reduce_words(field, first));
        let primes = self.fields();
        let (second, third) = others.split_at_mut(others.len().min(first.len()));
        for (word_field, words) in primes[1..].iter().zip([&mut *second, &mut *third]) {
            self.remove_digits(word_field, words, first, &primes[0]);
        }
        if let [_, middle, last] = primes {
            self.remove_digits(last, third, second, middle);
        }
        let modulus = |k: usize| field.residue(primes.get(k).map_or(0, Field::modulus));
        let second_weight = u128::from(field.value(modulus(0)));
        let third_weight = u128::from(field.value(field.mul(modulus(0), modulus(1))));
        let digit = |digits: &[Residue], k: usize| digits.get(k).map_or(0, |digit| u128::from(digit.0));
        for (k, word) in first.iter_mut().enumerate() {
            *word = field
                .reduce_wide(u128::from(word.0) + digit(second, k) * second_weight + digit(third, k) * third_weight);
        }
    }

    /// Each word becomes (word - digit)/q modulo the larger prime `field`, where `digits` are modulo q.
    fn remove_digits(self, field: &Field, words: &mut [Residue], digits: &[Residue], of_digits: &Field) {
        let inverse = field.inverse(field.residue(of_digits.modulus())).unwrap_or_default();
        return_from_doubles!(if self.is_in_doubles, convolution::remove_digits(field, words, digits, inverse));
        let times = field.times(inverse);
        for (word, &digit) in words.iter_mut().zip(digits) {
            *word = times(field.sub(*word, digit));
        }
    }
}

//! The text parser, on random expressions in random spellings, and on raw bytes.

use henselbox::{BlackBox, Error, Matrix};
use henselbox_kernel::{Field, Residue};

use crate::Source;

const PRIME: u64 = (1 << 61) - 1;
const NAMES: [&str; 6] = ["x", "y_1", "a[1,2]", "v(3)", "α", "Zeta"];
/// Pieces that raw input is made of, besides single bytes.
const WORDS: [&str; 30] = [
    "Matrix(",
    "matrix",
    "m[1,1]=",
    "m[2][2]",
    "ring r=0,(x,y),dp;",
    "x",
    "y2",
    "2",
    "0",
    "1.5",
    "^",
    "²",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    "=",
    ":=",
    "\n",
    "\t",
    " ",
    "\\\n",
    "(*",
    "\"",
    "-",
    "/",
];

/// A written expression has the value of its tree. Other text is read or refused, never a panic.
pub fn parser(source: &mut Source) {
    let field = Field::new(PRIME).unwrap();
    if source.one_in(3) {
        let words = source.one_in(2);
        let piece =
            |&byte: &u8| if words { WORDS[usize::from(byte) % WORDS.len()].as_bytes().to_vec() } else { vec![byte] };
        let len = source.pick(0..=40);
        let bytes: Vec<_> = source.rest().iter().take(if words { len } else { usize::MAX }).flat_map(piece).collect();
        return match Matrix::parse(&bytes, None).and_then(|matrix| matrix.determinant()) {
            Ok(formula) => {
                assert!(value(&formula, &vec![5; formula.variables().len()]) < PRIME || bytes.contains(&b'/'))
            }
            Err(error) => {
                assert!(matches!(error, Error::Input(message) | Error::Limit(message) if !message.is_empty()))
            }
        };
    }
    let point = NAMES.map(|_| field.random(&mut source.rng));
    let mut writer = Writer { source, field, point };
    let [(a, w), (b, x), (c, y), (d, z)] = [(); 4].map(|()| writer.sum(3));
    let determinant = field.sub(field.mul(w, z), field.mul(x, y));
    let (text, expected) = match source.pick(0..=9) {
        0 => (a, w),
        1 => (format!("# note\nf := {a}:"), w),
        2 => (format!("(* note *) f = {a};\r\n"), w),
        3 => (format!("[[{a}, {b}], [{c}, {d}]]"), determinant),
        4 => (format!("m = {{{{{a}, {b}}},\n {{{c}, {d}}}}};"), determinant),
        5 => (format!("[{a}, {b}; {c}, {d}]"), determinant),
        6 => (format!("\"{a}\",{b}\r\n,\r\n{c},{d}\r\n"), determinant),
        7 => (format!("{a}\t{b}\n{c}\t{d}"), determinant),
        8 => (format!("Matrix(2,2,{{(1,1) = {a}, (2,2) = {d}, (1,2) = {b}, (2,1) = {c}}},shape = [])"), determinant),
        _ => (format!("matrix m[2][2] = {a},{b},{c},{d};"), determinant),
    };
    let utf16 = || format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let bytes = if source.one_in(5) { utf16() } else { text.clone().into_bytes() };
    let matrix = Matrix::parse(&bytes, Some(&NAMES.join(","))).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(value(&matrix.determinant().unwrap(), &point.map(|x| field.value(x))), field.value(expected), "{text}");
}

fn value(formula: &dyn BlackBox, point: &[u64]) -> u64 {
    let mut values = [0];
    formula.evaluator().unwrap().evaluate(PRIME, point, &mut values).unwrap();
    values[0]
}

/// Each method returns some text, and its value at the point.
struct Writer<'a, 'b> {
    source: &'a mut Source<'b>,
    field: Field,
    point: [Residue; NAMES.len()],
}

impl Writer<'_, '_> {
    fn choose(&mut self, spellings: &[&'static str]) -> &'static str {
        spellings[self.source.pick(0..=spellings.len() - 1)]
    }

    fn sum(&mut self, depth: usize) -> (String, Residue) {
        let (mut text, mut total) = (String::new(), Residue::ZERO);
        for index in 0..if self.source.one_in(40) && depth == 3 { 70 } else { self.source.pick(1..=3) } {
            let negative = self.source.one_in(2);
            text += match (negative, index) {
                (false, 0) => "",
                (true, 0) => "-",
                (true, _) => self.choose(&["-", " - ", " − ", "+-"]),
                (false, _) => self.choose(&["+", " + ", "--", " + /* and */ "]),
            };
            let (term, value) = self.product(depth);
            (text, total) =
                (text + &term, if negative { self.field.sub(total, value) } else { self.field.add(total, value) });
        }
        (text, total)
    }

    fn product(&mut self, depth: usize) -> (String, Residue) {
        let (mut text, mut total) = self.power(depth);
        for _ in 0..self.source.pick(0..=2) {
            let (factor, value) = self.power(depth);
            let implicit = !factor.starts_with(|c: char| c.is_ascii_digit()) && self.source.one_in(3);
            (text, total) = (
                text + if implicit { " " } else { self.choose(&["*", " * ", "·", "*\\\n"]) } + &factor,
                self.field.mul(total, value),
            );
        }
        let divisor = self.source.pick(1..=9).saturating_sub(5).max(1) as u64;
        (
            if divisor > 1 { format!("{text}/{divisor}") } else { text },
            self.field.div(total, self.field.residue(divisor)).unwrap(),
        )
    }

    fn power(&mut self, depth: usize) -> (String, Residue) {
        let (base, value) = match self.source.pick(0..=if depth > 0 { 5 } else { 4 }) {
            0 => {
                let word = self.source.word() >> self.source.pick(0..=63);
                (word.to_string(), self.field.residue(word))
            }
            1 => ("1.25".into(), self.field.div(self.field.residue(5), self.field.residue(4)).unwrap()),
            5 => Some(self.sum(depth - 1)).map(|(text, value)| (format!("({text})"), value)).unwrap(),
            _ => Some(self.source.pick(0..=NAMES.len() - 1))
                .map(|index| (NAMES[index].into(), self.point[index]))
                .unwrap(),
        };
        let (suffix, exponent) =
            [("", 1), ("", 1), ("", 1), ("^0", 0), ("**2", 2), ("³", 3), ("^(4)", 4)][self.source.pick(0..=6)];
        (base + suffix, self.field.pow(value, exponent))
    }
}

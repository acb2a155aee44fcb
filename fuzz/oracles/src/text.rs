//! The reader, on random values in each dialect, and on raw bytes.

use henselbox::{BlackBox, DECLINED, Error, Formula, Matrix};
use henselbox_kernel::{Field, Residue};

use crate::Source;
use crate::dialect::{DIALECTS, Dialect, TABLES};

const PRIME: u64 = (1 << 61) - 1;
/// With so many calls around it, a value stays within the reader's limit on nesting.
const MAX_WRAPPERS: usize = 50;
/// Pieces that raw input is made of, besides single bytes. A tilde separates them.
const PIECES: &str = "Matrix(~matrix~det~factor~m[1,1]=~m[2][2]~ring r=0,(x,y),dp;~R.<x> = ~QQ~x~y2~e~2~0~1.5~^~²~(~)~[~]~{~}~,~;~=~\
    :=~:~\n~\t~ ~\\\n~(*~*)~\"~-~/~//~.~%~_~|~>>> ~Out[1]=~```~\\frac~\\begin{pmatrix}~\\end{pmatrix}~&~\\\\~α~$~sp.~->~\
    sum(~k=1..3~ for k in ~..~subs(~gcd(~diff(~f(k)~if(~!~'~identity(2)~^-1~Table[~/.~lambda k: ~--~i1 : ~? ~ mod ";

/// A written value is read back, and a trap is refused. Other text is read or refused, never a panic.
pub fn parser(source: &mut Source) {
    if source.one_in(3) {
        return raw_bytes(source);
    }
    let field = Field::new(PRIME).unwrap();
    let dialect = &DIALECTS[source.pick(0..=DIALECTS.len() - 1)];
    let point = dialect.names.map(|_| field.random(&mut source.rng));
    let mut writer = Writer { source, dialect, field, point, defined: None };
    if writer.source.one_in(8) {
        let value = writer.sum(2).text;
        let trap = writer.choose(dialect.traps).replace('@', &value);
        return assert!(matches!(Matrix::parse(trap.as_bytes(), None), Err(Error::Input(_))), "{trap}");
    }
    let Written { text, value } = writer.document();
    let utf16 = || format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let bytes = if source.one_in(5) { utf16() } else { text.clone().into_bytes() };
    let formula = read(&bytes).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let coordinate = |name: &String| {
        let position = dialect.names.iter().position(|own| own.trim_start_matches('\\') == name);
        field.value(point[position.unwrap_or_else(|| panic!("{text}\nhas no variable {name}"))])
    };
    let point: Vec<_> = formula.variables().iter().map(coordinate).collect();
    assert_eq!(value_at(&formula, &point), field.value(value), "{text}");
}

fn raw_bytes(source: &mut Source) {
    let pieces: Vec<_> = PIECES.split('~').collect();
    let bytes = if source.one_in(3) {
        source.rest().to_vec()
    } else {
        (0..source.pick(0..=24)).flat_map(|_| pieces[source.pick(0..=pieces.len() - 1)].bytes()).collect()
    };
    match read(&bytes) {
        Ok(formula) => {
            let value = value_at(&formula, &vec![5; formula.variables().len()]);
            assert!(value < PRIME || value == DECLINED);
        }
        Err(error) => assert!(matches!(error, Error::Input(message) | Error::Limit(message) if !message.is_empty())),
    }
}

fn read(bytes: &[u8]) -> Result<Formula, Error> {
    Matrix::parse(bytes, None)?.determinant()
}

/// The value, which must be the same alone and in a batch.
fn value_at(formula: &Formula, point: &[u64]) -> u64 {
    let mut values = [0; 3];
    let mut evaluator = formula.evaluator().unwrap();
    evaluator.evaluate(PRIME, point, &mut values[..1]).unwrap();
    evaluator.evaluate(PRIME, &point.repeat(2), &mut values[1..]).unwrap();
    assert_eq!(values, [values[0]; 3]);
    values[0]
}

/// Some text, and its value at the point.
struct Written {
    text: String,
    value: Residue,
}

impl Written {
    fn within(self, template: &str) -> Self {
        Self { text: template.replacen('@', &self.text, 1), ..self }
    }
}

struct Writer<'a, 'b> {
    source: &'a mut Source<'b>,
    dialect: &'a Dialect,
    field: Field,
    point: [Residue; 3],
    /// The value of `p`.
    defined: Option<Residue>,
}

impl Writer<'_, '_> {
    fn choose(&mut self, spellings: &[&'static str]) -> &'static str {
        spellings[self.source.pick(0..=spellings.len() - 1)]
    }

    fn document(&mut self) -> Written {
        let dialect = self.dialect;
        if dialect.frames == DIALECTS[0].frames && self.source.one_in(2) {
            let table = self.choose(&TABLES);
            return self.matrix(table, 2);
        }
        let mut value = match self.source.pick(0..=3) {
            0 if !dialect.matrices.is_empty() => {
                let template = self.choose(dialect.matrices);
                self.matrix(template, 2)
            }
            1 if !dialect.definition.is_empty() => self.with_definition(),
            _ => self.sum(3),
        };
        for _ in 0..MAX_WRAPPERS {
            if self.defined.is_some() || !self.source.one_in(3) {
                break;
            }
            value = value.within(self.choose(dialect.wrappers));
        }
        let frame = self.choose(dialect.frames);
        let text = frame.rsplit_once('@').map(|(before, after)| format!("{before}{}{after}", value.text)).unwrap();
        Written { text, ..value }
    }

    fn with_definition(&mut self) -> Written {
        let first = self.sum(2);
        self.defined = Some(first.value);
        let second = self.sum(2);
        let text = format!("{}p*({})", self.dialect.definition.replace('#', &first.text), second.text);
        Written { text, value: self.field.mul(first.value, second.value) }
    }

    /// A matrix, and its determinant.
    fn matrix(&mut self, template: &str, depth: usize) -> Written {
        let entries = [(); 4].map(|()| self.sum(depth));
        let fill = |text: String, (entry, number): (&Written, _)| text.replace(&format!("#{number}"), &entry.text);
        let [a, b, c, d] = entries.each_ref().map(|entry| entry.value);
        let value = self.field.sub(self.field.mul(a, d), self.field.mul(b, c));
        Written { text: entries.iter().zip(1..).fold(template.to_owned(), fill), value }
    }

    fn sum(&mut self, depth: usize) -> Written {
        let mut sum = Written { text: String::new(), value: Residue::ZERO };
        let terms = if depth == 3 && self.source.one_in(40) { 70 } else { self.source.pick(1..=3) };
        for index in 0..terms {
            let is_negative = self.source.one_in(2);
            sum.text += match (is_negative, index) {
                (false, 0) => "",
                (true, 0) => "-",
                (true, _) => self.choose(self.dialect.minus),
                (false, _) => self.choose(self.dialect.plus),
            };
            let term = self.product(depth);
            sum.text += &term.text;
            sum.value = self.field.add(sum.value, if is_negative { self.field.neg(term.value) } else { term.value });
        }
        sum
    }

    fn product(&mut self, depth: usize) -> Written {
        let mut product = self.power(depth);
        for _ in 0..self.source.pick(0..=2) {
            let factor = self.power(depth);
            let is_number = factor.text.starts_with(|c: char| c.is_ascii_digit());
            let times = if is_number { "*" } else { self.choose(self.dialect.times) };
            product.text = format!("{}{times}{}", product.text, factor.text);
            product.value = self.field.mul(product.value, factor.value);
        }
        if self.source.one_in(4) {
            product.text += "/3";
            product.value = self.field.div(product.value, self.field.residue(3)).unwrap();
        }
        product
    }

    fn power(&mut self, depth: usize) -> Written {
        let base = self.base(depth);
        if !self.source.one_in(2) {
            return base;
        }
        let exponent = self.source.pick(0..=4) as u64;
        let suffix = self.choose(self.dialect.powers).replace('#', &exponent.to_string());
        Written { text: base.text + &suffix, value: self.field.pow(base.value, exponent) }
    }

    fn base(&mut self, depth: usize) -> Written {
        let (field, dialect) = (self.field, self.dialect);
        match (self.source.pick(0..=if depth > 0 { 8 } else { 5 }), self.defined) {
            (0, _) => {
                let word = self.source.word() >> self.source.pick(0..=63);
                Written { text: word.to_string(), value: field.residue(word) }.within(dialect.number)
            }
            (1, _) => {
                let value = field.div(field.residue(5), field.residue(4)).unwrap();
                Written { text: self.choose(dialect.fractions).into(), value }
            }
            (2, Some(value)) => Written { text: "p".into(), value },
            (6, _) => self.sum(depth - 1).within(dialect.group),
            (8, _) => {
                let detour = self.choose(dialect.detours);
                self.sum(0).within(detour).within(dialect.group)
            }
            (7, _) if !dialect.matrices.is_empty() => {
                let template = self.choose(dialect.matrices);
                self.matrix(template, 0).within(dialect.determinant).within(dialect.group)
            }
            _ => {
                let index = self.source.pick(0..=2);
                Written { text: dialect.names[index].into(), value: self.point[index] }
            }
        }
    }
}

//! The discriminant of f(f(…f(z))) - z, for a monic map f with parameters. It vanishes where
//! periodic points collide, and each factor is one kind of bifurcation.
//!
//! The argument lists the coefficients of f from the constant up, as integers or names:
//!
//! ```text
//! iterations = 3
//! map = c 0 1
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use henselbox_plugin::{Fp, Plugin, export, resultant};

const MAX_DEGREE: usize = 4096;

enum Coefficient {
    Integer(i64),
    Variable(usize),
}

/// The map, and how often it is applied.
pub struct Iterated {
    iterations: u32,
    map: Vec<Coefficient>,
    names: String,
}

impl Plugin for Iterated {
    fn new(argument: &[u8]) -> Result<Self, &'static str> {
        let text = str::from_utf8(argument).map_err(|_| "the argument is not text")?;
        let setting = |key| {
            text.lines()
                .filter_map(|line| line.split_once('='))
                .find(|pair| pair.0.trim() == key)
                .map(|pair| pair.1.trim())
        };
        let iterations =
            setting("iterations").and_then(|count| count.parse().ok()).ok_or("a line `iterations = N` is missing")?;
        let (mut names, mut map) = (Vec::new(), Vec::new());
        for word in setting("map").ok_or("a line such as `map = c 0 1` is missing")?.split_whitespace() {
            map.push(word.parse().map(Coefficient::Integer).unwrap_or_else(|_| {
                names.extend((!names.contains(&word)).then_some(word));
                Coefficient::Variable(names.iter().take_while(|name| **name != word).count())
            }));
        }
        let degree = map.len().saturating_sub(1).checked_pow(iterations);
        if names.is_empty() || !matches!((map.last(), degree), (Some(Coefficient::Integer(1)), Some(2..=MAX_DEGREE))) {
            return Err(
                "the map must be monic and have a name among its coefficients, and the iterate's degree be from 2 to 4096",
            );
        }
        Ok(Self { iterations, map, names: names.join(",") })
    }

    fn variables(&self) -> usize {
        self.names.split(',').count()
    }

    fn names(&self) -> Option<&str> {
        Some(&self.names)
    }

    fn evaluate<'f>(&self, x: &[Fp<'f>]) -> Option<Fp<'f>> {
        let zero = x[0].constant(0);
        let mut iterate = vec![zero, zero + 1];
        for _ in 0..self.iterations {
            iterate = self.map.iter().rev().skip(1).fold(vec![zero + 1], |sum, coefficient| {
                let mut next = multiply(&sum, &iterate);
                next[0] += match *coefficient {
                    Coefficient::Integer(value) => zero + value,
                    Coefficient::Variable(index) => x[index],
                };
                next
            });
        }
        iterate[1] -= 1;
        let derivative: Vec<_> = iterate[1..].iter().zip(1..).map(|(&c, power)| c * power).collect();
        let value = resultant(&iterate, &derivative);
        Some(if derivative.len() % 4 < 2 { value } else { -value })
    }
}

fn multiply<'f>(a: &[Fp<'f>], b: &[Fp<'f>]) -> Vec<Fp<'f>> {
    let mut product = vec![a[0].constant(0); a.len() + b.len() - 1];
    for (shift, &a) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(sum, &b)| *sum += a * b);
    }
    product
}

export!(Iterated);

#[test]
fn one_iteration_gives_the_discriminant_of_a_quadratic() {
    let field = henselbox_plugin::Field::new(101).unwrap();
    let plugin = Iterated::new(b"iterations = 1\nmap = c 0 1").unwrap();
    assert_eq!(plugin.evaluate(&[Fp::new(&field, 5)]), Some(Fp::new(&field, 1 - 4 * 5)));
}

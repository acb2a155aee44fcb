//! `henselbox inspect` and `henselbox plugin check`.

use std::fmt::Write;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::DECLINED;
use crate::blackbox::wasm::Plugin;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::names::split_names;
use crate::job::options::Options;
use crate::tasks::inspect::gradient::gradient;
use crate::tasks::inspect::outline::Outline;
use crate::tasks::inspect::outputs::degrees_of_outputs;
use crate::tasks::inspect::profile::{Profile, profile};

/// The prime, and the time, that the speed of a plugin is measured with.
const PRIME: u64 = (1 << 63) - 25;
const TIMING: Duration = Duration::from_millis(200);

const SLOW_PATH: &str = "\
on the slow path: without wide arithmetic, 64-bit modular products take about 8x their native time, not 1.3x
  in Rust, build with RUSTFLAGS='-C target-feature=+wide-arithmetic'
  in other languages, use the imports mulmod and det";

/// What is known of a box without lifting its numerator's factors, as text or as JSON.
///
/// # Errors
/// As [`profile`].
pub fn inspect(source: &dyn BlackBox, at: Option<&str>, options: &Options, as_json: bool) -> Result<String, Error> {
    let point = at.map(|text| point(text, source.variables())).transpose()?;
    let Outline { names, profile, factors } = Outline::of(source, options)?;
    let names = &names;
    let gradient = point.map(|point| gradient(source, &point, options)).transpose()?;
    if as_json {
        let factors = factors
            .iter()
            .map(|f| json!({"total_degree": f.total_degree, "degrees": f.degrees, "multiplicity": f.multiplicity}));
        let mut object = json!({"variables": names, "zero": profile.is_none(), "factors": factors.collect::<Vec<_>>()});
        if let Some(Profile { degrees, total_degree, homogeneous, .. }) = profile {
            (object["degrees"], object["total_degree"], object["homogeneous"]) =
                (json!(degrees), json!(total_degree), json!(homogeneous));
        }
        if let Some(gradient) = gradient {
            object["value"] = json!(gradient.value.to_string());
            object["derivatives"] = gradient.derivatives.iter().map(Number::to_string).collect();
        }
        return Ok(object.to_string());
    }
    let heading = if factors.iter().all(|factor| factor.multiplicity > 0) {
        ""
    } else {
        "a rational function; of its numerator:\n"
    };
    let mut text = heading.to_owned() + &describe(names, profile.as_ref()) + &format!("\nfactors: {}", factors.len());
    for factor in &factors {
        let degrees = by_variable(names, &factor.degrees, factor.degrees.iter().map(|&degree| degree > 0));
        let _ =
            write!(text, "\n  total degree {}, multiplicity {}: {degrees}", factor.total_degree, factor.multiplicity);
    }
    if let Some(gradient) = gradient {
        let _ = write!(
            text,
            "\nvalue: {}\nderivatives: {}",
            gradient.value,
            by_variable(names, &gradient.derivatives, std::iter::repeat(true))
        );
    }
    Ok(text)
}

pub fn check(plugin: &Plugin, module: &[u8], options: &Options) -> Result<String, Error> {
    let names = plugin.variables();
    let degrees = degrees_of_outputs(plugin, options)?;
    let is_polynomial = degrees.iter().flatten().all(|[_, below]| below.iter().all(|&degree| degree == 0));
    let kind = if is_polynomial { "polynomial" } else { "rational function" };
    let profile = match degrees.len() {
        1 if is_polynomial => describe(names, profile(plugin, options)?.as_ref()),
        _ => describe_outputs(plugin, &degrees),
    };
    let mut evaluator = plugin.evaluator()?;
    let start = Instant::now();
    let mut probes = 0usize;
    let mut declined = 0;
    let mut coordinates = (1..)
        .map(|count: u64| count.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_mul(count | 1) % PRIME);
    while start.elapsed() < TIMING {
        let count = (probes / 4).clamp(1, 1024usize.div_ceil(degrees.len()));
        let mut values = vec![0; count * degrees.len()];
        let points: Vec<_> = coordinates.by_ref().take(count * names.len()).collect();
        evaluator.evaluate(PRIME, &points, &mut values)?;
        probes += count;
        declined += values.chunks(degrees.len()).filter(|row| row.contains(&DECLINED)).count();
    }
    Ok(format!(
        "follows the ABI: yes\ndeterministic: yes\nbehaves as a {kind}: yes\nagrees across primes: yes\n{profile}\n\
         probes per second: {:.1} on one thread\ndeclined points: {declined} of {probes}\nmultiplication: {}",
        probes as f64 / start.elapsed().as_secs_f64(),
        if plugin.multiplies_fast(module) { "fast" } else { SLOW_PATH },
    ))
}

fn describe(names: &[String], profile: Option<&Profile>) -> String {
    let Some(Profile { degrees, total_degree, homogeneous, .. }) = profile else { return "zero: yes".into() };
    let degrees = by_variable(names, degrees, std::iter::repeat(true));
    let homogeneous = if *homogeneous { "yes" } else { "no" };
    format!("zero: no\ntotal degree: {total_degree}\ndegrees: {degrees}\nhomogeneous: {homogeneous}")
}

/// A line for each output, with the degrees of its numerator and its denominator.
fn describe_outputs(plugin: &Plugin, degrees: &[Option<[Vec<u32>; 2]>]) -> String {
    let line = |(index, sides): (usize, &Option<[Vec<u32>; 2]>)| {
        let name = plugin.outputs().get(index).map_or("degrees", String::as_str);
        let Some([above, below]) = sides else { return format!("\n  {name}: zero") };
        let pairs: Vec<_> = above.iter().zip(below).map(|(above, below)| format!("{above}/{below}")).collect();
        format!("\n  {name}: {}", by_variable(plugin.variables(), &pairs, std::iter::repeat(true)))
    };
    format!("outputs: {}{}", degrees.len(), degrees.iter().enumerate().map(line).collect::<String>())
}

fn by_variable(names: &[String], values: &[impl std::fmt::Display], shown: impl Iterator<Item = bool>) -> String {
    let pairs = names.iter().zip(values).zip(shown).filter(|(_, shown)| *shown);
    pairs.map(|((name, value), _)| format!("{name} {value}")).collect::<Vec<_>>().join(", ")
}

/// `1,2/3` in the order of the variables, or `y=2/3,x=1`.
fn point(text: &str, names: &[String]) -> Result<Vec<Number>, Error> {
    let parts = split_names(text);
    if !text.contains('=') {
        return parts.iter().map(|part| part.parse()).collect();
    }
    let pairs: Vec<_> = parts.iter().filter_map(|part| part.split_once('=')).collect();
    let coordinate =
        |name: &String| pairs.iter().find(|pair| pair.0.trim() == name).filter(|_| parts.len() == names.len());
    let incomplete = || Error::Input(format!("--at must give each of {} once", names.join(", ")));
    names.iter().map(|name| coordinate(name).ok_or_else(incomplete)?.1.parse()).collect()
}

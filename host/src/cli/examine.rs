//! `henselbox inspect`.

use std::fmt::Write;

use serde_json::json;

use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::names::split_names;
use crate::job::options::Options;
use crate::tasks::inspect::gradient::gradient;
use crate::tasks::inspect::outline::Outline;
use crate::tasks::inspect::profile::Profile;

/// What is known of a box without lifting its numerator's factors, as text or as JSON.
///
/// # Errors
/// As [`profile`](crate::profile).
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

pub(super) fn describe(names: &[String], profile: Option<&Profile>) -> String {
    let Some(Profile { degrees, total_degree, homogeneous, .. }) = profile else { return "zero: yes".into() };
    let degrees = by_variable(names, degrees, std::iter::repeat(true));
    let homogeneous = if *homogeneous { "yes" } else { "no" };
    format!("zero: no\ntotal degree: {total_degree}\ndegrees: {degrees}\nhomogeneous: {homogeneous}")
}

pub(super) fn by_variable(
    names: &[String],
    values: &[impl std::fmt::Display],
    shown: impl Iterator<Item = bool>,
) -> String {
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

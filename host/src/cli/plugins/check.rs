//! `henselbox plugin check`.

use std::time::{Duration, Instant};

use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::DECLINED;
use crate::blackbox::wasm::Plugin;
use crate::cli::examine::{by_variable, describe};
use crate::error::Error;
use crate::job::options::Options;
use crate::tasks::inspect::outputs::degrees_of_outputs;
use crate::tasks::inspect::profile::profile;

/// The prime, and the time, that the speed of a plugin is measured with.
const PRIME: u64 = (1 << 63) - 25;
const TIMING: Duration = Duration::from_millis(200);

const SLOW_PATH: &str = "\
on the slow path: without wide arithmetic, 64-bit modular products take about 8x their native time, not 1.3x
  in Rust, build with RUSTFLAGS='-C target-feature=+wide-arithmetic'
  in other languages, use the imports mulmod and det";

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

//! Boxes with several outputs.

use alloc::vec::Vec;

use crate::{Field, Fp};

/// A black box that gives several values from one evaluation. [`export_list!`](crate::export_list) exports it.
pub trait ListPlugin: Sized + Send {
    /// Reads the bytes of `--arg` or `--arg-file`.
    ///
    /// # Errors
    /// What is wrong with the argument. The user sees it.
    fn new(argument: &[u8]) -> Result<Self, &'static str>;

    /// The number of variables.
    fn variables(&self) -> usize;

    /// The number of outputs, which is at least 1.
    fn outputs(&self) -> usize;

    /// The names of the variables, separated by commas. The default is `x1,x2,…`.
    fn names(&self) -> Option<&str> {
        None
    }

    /// The same for the outputs. The default is `f1,f2,…`.
    fn output_names(&self) -> Option<&str> {
        None
    }

    /// Sets each output at a point. One that is left as `None` is declined.
    fn evaluate<'f>(&self, x: &[Fp<'f>], outputs: &mut [Option<Fp<'f>>]);
}

/// Does what the export `hb_eval` does, on any target: `values` gets all outputs for each point in turn.
///
/// ```
/// use henselbox_plugin::{Field, Fp, ListPlugin, evaluate_list_batch};
///
/// struct Powers;
///
/// impl ListPlugin for Powers {
///     fn new(_: &[u8]) -> Result<Self, &'static str> { Ok(Self) }
///     fn variables(&self) -> usize { 1 }
///     fn outputs(&self) -> usize { 2 }
///     fn evaluate<'f>(&self, x: &[Fp<'f>], outputs: &mut [Option<Fp<'f>>]) {
///         outputs.copy_from_slice(&[Some(x[0] * x[0]), x[0].inverse()]);
///     }
/// }
///
/// henselbox_plugin::export_list!(Powers);
///
/// let mut values = [0; 4];
/// evaluate_list_batch(&Powers, &Field::new(101).unwrap(), &[2, 0], &mut values);
/// assert_eq!(values, [4, 51, 0, u64::MAX]);
/// ```
pub fn evaluate_list_batch(plugin: &impl ListPlugin, field: &Field, points: &[u64], values: &mut [u64]) {
    let count = plugin.variables();
    let mut outputs = alloc::vec![None; plugin.outputs()];
    for (index, values) in values.chunks_mut(outputs.len().max(1)).enumerate() {
        let x: Vec<_> = points[index * count..][..count].iter().map(|&word| Fp::from_word(field, word)).collect();
        outputs.fill(None);
        plugin.evaluate(&x, &mut outputs);
        for (value, output) in values.iter_mut().zip(&outputs) {
            *value = output.map_or(u64::MAX, Fp::value);
        }
    }
}

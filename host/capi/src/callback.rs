//! A C function as a black box.

use std::ffi::{c_int, c_void};

use henselbox::{BlackBox, Error, Evaluator};

/// The value that means "cannot evaluate here", as at a pole.
pub const HENSELBOX_DECLINED: u64 = 0xffff_ffff_ffff_ffff;
const _: () = assert!(HENSELBOX_DECLINED == henselbox::DECLINED);

/// Evaluates a box at `count` points, modulo an odd `prime` below 2^63. Each point has a coordinate for each variable,
/// and gets a value for each output. All are below the prime. Any result but 0 ends the job.
pub type henselbox_evaluate = Option<
    unsafe extern "C" fn(context: *mut c_void, prime: u64, points: *const u64, count: usize, values: *mut u64) -> c_int,
>;

pub(crate) struct Callback {
    pub variables: Vec<String>,
    pub outputs: Vec<String>,
    pub evaluate: henselbox_evaluate,
    pub context: *mut c_void,
}

// SAFETY: the function is called on several threads at once only if its caller has asked for several.
unsafe impl Sync for Callback {}

impl BlackBox for Callback {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }

    fn outputs(&self) -> &[String] {
        &self.outputs
    }
}

impl Evaluator for &Callback {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let evaluate = self.evaluate.ok_or_else(|| Error::Input("the callback is null".into()))?;
        let count = values.len() / self.outputs.len().max(1);
        // SAFETY: both buffers have the lengths that the function is promised.
        match unsafe { evaluate(self.context, prime, points.as_ptr(), count, values.as_mut_ptr()) } {
            0 => Ok(()),
            status => Err(Error::BlackBox(format!("the callback has returned {status}"))),
        }
    }
}

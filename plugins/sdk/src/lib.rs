//! Write a henselbox black box as one function on field elements.
//!
//! ```
//! use henselbox_plugin::{Field, Fp, determinant, export};
//!
//! fn circulant<'f>(x: &[Fp<'f>]) -> Option<Fp<'f>> {
//!     Some(determinant(3, |i, j| x[(i + j) % 3]))
//! }
//!
//! export!("a,b,c", circulant);
//!
//! // The same code runs natively, in unit tests.
//! let field = Field::new(101).unwrap();
//! let point = [1, 2, 3].map(|value| Fp::new(&field, value));
//! assert_eq!(circulant(&point), Some(Fp::new(&field, -18)));
//! ```
//!
//! A box that takes an argument implements [`Plugin`], and one with several outputs [`ListPlugin`].
//! Each may be a rational function, which declines its poles.
#![no_std]

extern crate alloc;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod abi;
mod algebra;
mod batch;
mod element;
mod four;
mod list;
#[cfg(all(target_arch = "wasm32", not(feature = "std")))]
mod runtime;

pub use algebra::{characteristic, derivative, determinant, discriminant, resultant, solve};
pub use batch::evaluate_batch;
pub use element::Fp;
pub use four::Four;
pub use henselbox_kernel::Field;
pub use list::{ListPlugin, evaluate_list_batch};

/// A black box with parameters.
pub trait Plugin: Sized + Send {
    /// Reads the bytes of `--arg` or `--arg-file`.
    ///
    /// # Errors
    /// What is wrong with the argument. The user sees it.
    fn new(argument: &[u8]) -> Result<Self, &'static str>;

    /// The number of variables.
    fn variables(&self) -> usize;

    /// Their names, separated by commas. The default is `x1,x2,…`.
    fn names(&self) -> Option<&str> {
        None
    }

    /// The value at a point, or `None` to decline it, at a zero pivot for instance.
    fn evaluate<'f>(&self, x: &[Fp<'f>]) -> Option<Fp<'f>>;

    /// The same value as a dividend and a divisor. A box that ends in a division is faster if it gives them,
    /// since a whole batch then shares one inversion.
    fn quotient<'f>(&self, x: &[Fp<'f>]) -> Option<[Fp<'f>; 2]> {
        self.evaluate(x).map(|value| [value, value.constant(1)])
    }

    /// The same at four points at once, if the box can. In wasm a turn of a loop costs more than a product, so
    /// a box with short loops and no branches is much faster this way. A divisor of zero declines its point.
    fn four_quotients<'f>(&self, _x: &[Four<'f>]) -> Option<[Four<'f>; 2]> {
        None
    }
}

/// Exports a box from a wasm module: `export!("x,y", function)`, or `export!(Type)` for a [`Plugin`].
#[macro_export]
macro_rules! export {
    ($names:expr, $function:path) => {
        const _: () = {
            #[allow(dead_code)]
            struct Exported;

            impl $crate::Plugin for Exported {
                fn new(argument: &[u8]) -> Result<Self, &'static str> {
                    if argument.is_empty() { Ok(Self) } else { Err("this box takes no argument") }
                }

                fn variables(&self) -> usize {
                    $names.split(',').count()
                }

                fn names(&self) -> Option<&str> {
                    Some($names)
                }

                fn evaluate<'f>(&self, x: &[$crate::Fp<'f>]) -> Option<$crate::Fp<'f>> {
                    $function(x)
                }
            }

            $crate::export!(Exported);
        };
    };
    ($plugin:ty) => {
        #[cfg(target_arch = "wasm32")]
        $crate::export_abi!(1, $crate::abi::Single<$plugin>);
    };
}

/// Exports a [`ListPlugin`] from a wasm module.
#[macro_export]
macro_rules! export_list {
    ($plugin:ty) => {
        #[cfg(target_arch = "wasm32")]
        $crate::export_abi!(2, $crate::abi::Several<$plugin>);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! export_abi {
    ($version:literal, $exported:ty) => {
        const _: () = {
            static GUEST: $crate::abi::Guest<$exported> = $crate::abi::Guest::new();

            #[unsafe(no_mangle)]
            extern "C" fn hb_abi() -> i32 {
                $version
            }

            #[unsafe(no_mangle)]
            extern "C" fn hb_outputs() -> i32 {
                GUEST.outputs()
            }

            #[unsafe(no_mangle)]
            extern "C" fn hb_output_names() -> *const u8 {
                GUEST.names(1)
            }

            #[unsafe(no_mangle)]
            extern "C" fn hb_alloc(bytes: usize) -> *mut u64 {
                $crate::abi::allocate(bytes)
            }

            #[unsafe(no_mangle)]
            extern "C" fn hb_names() -> *const u8 {
                GUEST.names(0)
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn hb_init(argument: *const u8, len: usize) -> i32 {
                // SAFETY: the host passes a buffer from `hb_alloc`.
                unsafe { GUEST.init(argument, len) }
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn hb_eval(p: u64, points: *const u64, count: usize, out: *mut u64) -> i32 {
                // SAFETY: the host passes distinct buffers from `hb_alloc`, of the sizes that the ABI states.
                unsafe { GUEST.eval(p, points, count, out) }
            }
        };
    };
}

/// Where this crate's source is, for the host's build script.
#[cfg(feature = "source-dir")]
#[doc(hidden)]
pub const SOURCE_DIR: &str = env!("CARGO_MANIFEST_DIR");

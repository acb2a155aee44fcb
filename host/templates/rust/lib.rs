#![no_std]
#![forbid(unsafe_code)]

use henselbox_plugin::{Fp, export};

/// The polynomial to factor, at one point. `None` declines the point.
pub fn polynomial<'f>(point: &[Fp<'f>]) -> Option<Fp<'f>> {
    let [x, y, z] = [point[0], point[1], point[2]];
    Some(x.pow(3) + y.pow(3) + z.pow(3) - 3 * x * y * z)
}

export!("x,y,z", polynomial);

#[test]
fn at_one_two_three() {
    let field = henselbox_plugin::Field::new(101).unwrap();
    let point = [1, 2, 3].map(|value| Fp::new(&field, value));
    assert_eq!(polynomial(&point), Some(Fp::new(&field, 18)));
}

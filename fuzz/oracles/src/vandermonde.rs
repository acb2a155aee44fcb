//! Fast and quadratic Vandermonde routines, against sums of powers.

use henselbox_kernel::owned::{NodeIndex, Ring};
use henselbox_kernel::vandermonde::{LEAF, Plan, Solver, Tree};
use henselbox_kernel::{Error, Residue, Serial};

use crate::Source;

/// Evaluating, extending and solving, for every leaf size.
pub fn vandermonde(source: &mut Source) {
    let ring = Ring::new(source.field());
    let (field, size, len) = (ring.field(), source.size(300), source.size(700));
    let leaf = [LEAF, usize::MAX, source.size(40)][source.pick(0..=2)];
    let Ok(plan) = Plan::with_leaf(field, size, leaf) else {
        return assert!(size == 0 || leaf == 0);
    };
    let (nodes, coefficients) = (source.residues(field, size), source.residues(field, size));
    let mut terms = coefficients.clone();
    let next_value = |_| {
        terms.iter_mut().zip(&nodes).for_each(|(term, &node)| *term = field.mul(*term, node));
        terms.iter().fold(Residue::ZERO, |sum, &term| field.add(sum, term))
    };
    let expected: Vec<_> = (0..size + len).map(next_value).collect();

    let (convolver, words) = (ring.convolver(plan.capacity()).unwrap(), plan.scratch());
    let dirty = |len| vec![field.one(); len];
    let build = |storage, scratch: &mut [Residue]| Tree::new(plan, convolver, &nodes, dirty(storage), scratch, &Serial);
    let needed = plan.tree_storage();
    assert_eq!(build(needed - 1, &mut dirty(words)).err(), Some(Error::ScratchTooSmall { needed }));
    let tree = source.with_scratch(field, words, |scratch| build(needed, scratch)).unwrap();
    let mut values = dirty(len);
    source.with_scratch(field, words, |scratch| tree.evaluate(&coefficients, &mut values, scratch, &Serial)).unwrap();
    assert_eq!(values, expected[..len]);
    values = [&expected[..size], &dirty(len)].concat();
    source.with_scratch(field, words, |scratch| tree.extend(&mut values, scratch)).unwrap();
    assert_eq!(values, expected);

    // A batch of three takes two passes. The power sums in its middle are checked by solving them.
    let lists = [coefficients.clone(), dirty(size), coefficients.clone()];
    let mut batch = ring.geometric_sums(&nodes, &lists.each_ref().map(Vec::as_slice), size + len, &Serial).unwrap();
    assert_eq!([&batch[0], &batch[2]], [&expected; 2]);
    batch.iter_mut().for_each(|values| values.truncate(size));
    let batch_solver = ring.batch_solver(&nodes, &Serial).unwrap();
    values[size..].fill(field.one());
    batch_solver.extend(&mut values).unwrap();
    assert_eq!(values, expected);
    let solved = batch_solver.solve(&mut batch, &Serial).map(|()| batch);

    let solver = Solver::new(tree, dirty(size), &mut dirty(words), &Serial);
    let repeated = |node: &Residue| nodes.iter().filter(|&other| other == node).count() > 1;
    assert_eq!(NodeIndex::new(&nodes).is_err(), nodes.iter().any(repeated));
    if let Some(index) = nodes.iter().position(|node| node.is_zero() || repeated(node)) {
        return assert_eq!([solver.err(), solved.err()], [Some(Error::BadNode { index }); 2]);
    }
    assert_eq!(solved.unwrap(), lists);
    let solver = solver.unwrap();
    assert_eq!(solver.solve(&mut values[1..size], &mut [], &Serial), Err(Error::BadLength));
    source.with_scratch(field, words, |scratch| solver.solve(&mut values[..size], scratch, &Serial)).unwrap();
    assert_eq!(values[..size], coefficients);
}

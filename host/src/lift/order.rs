//! The order in which variables are lifted.

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Order {
    pub main: usize,
    pub lifted: Vec<usize>,
    /// In a homogeneous polynomial one variable is set to 1, and restored from the degrees.
    pub dropped: Option<usize>,
}

impl Order {
    /// An order of the variables of positive degree, of which there must be one. `wanted` go first.
    ///
    /// A main variable of low degree keeps every image narrow. The others go by falling degree, so
    /// that the last steps, which have the most terms, have the fewest rows.
    pub fn choose(degrees: &[u32], wanted: &[usize], homogeneous: bool) -> Self {
        let present = |variable: &usize| degrees[*variable] > 0;
        let mut others: Vec<_> =
            (0..degrees.len()).filter(|variable| present(variable) && !wanted.contains(variable)).collect();
        others.sort_by_key(|&variable| std::cmp::Reverse(degrees[variable]));
        let mut lifted: Vec<_> = wanted.iter().copied().filter(present).collect();
        if lifted.is_empty() {
            others.rotate_right(1);
        }
        lifted.extend(others);
        let main = lifted.remove(0);
        let dropped = lifted.pop_if(|_| homogeneous);
        Self { main, lifted, dropped }
    }

    /// The order `common` to several outputs, which has every variable. It keeps those that this output
    /// lacks, so that they move as they do for the others.
    pub fn shared(degrees: &[u32], common: &[usize], homogeneous: bool) -> Self {
        let mut lifted = common.to_vec();
        let main = lifted.remove(common.iter().position(|&variable| degrees[variable] > 0).unwrap_or(0));
        let dropped = lifted.pop_if(|_| homogeneous);
        Self { main, lifted, dropped }
    }
}

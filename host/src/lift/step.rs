//! What one step knows before it starts.

use henselbox_kernel::Residue;

use crate::error::Attempt;
use crate::job::dice::plain;
use crate::sample::bivariate::Bivariate;
use crate::sample::line::UnivariateFactors;

pub(crate) struct Step<'a> {
    /// If it has terms, they are free of the variables after y.
    pub univariate: &'a UnivariateFactors<'a>,
    pub lifted: &'a [usize],
    /// y.
    pub variable: usize,
    /// The factors in x and t, with the lifted variables at α. They show which cells are not zero.
    pub shapes: &'a [Bivariate],
    pub total_degrees: Option<&'a [Vec<usize>]>,
    /// β, with 1 for every variable that is not lifted yet.
    pub beta: Vec<Residue>,
    /// How many images to prepare for. No result depends on it.
    pub likely_images: usize,
}

impl Step<'_> {
    /// The value of y at t = 0.
    pub fn origin(&self) -> Residue {
        self.univariate.alpha[self.variable]
    }

    /// Does one `part` of the step's work, unless a checkpoint has its `len` values.
    pub fn once(
        &self,
        part: [usize; 3],
        len: usize,
        work: impl FnOnce() -> Attempt<Vec<Residue>>,
    ) -> Attempt<Vec<Residue>> {
        let (field, Some(store)) = (self.univariate.cofactor.field(), self.univariate.cofactor.job.store) else {
            return work();
        };
        let mut name = [plain(field, &self.beta), part.map(|index| index as u64).into()].concat();
        name.extend(Some(self.univariate.cofactor.tag()).filter(|&tag| tag > 0));
        match store.recall(field, &name) {
            Some(values) if values.len() == len => Ok(values),
            _ => work().inspect(|values| store.record(field, &name, values)),
        }
    }
}

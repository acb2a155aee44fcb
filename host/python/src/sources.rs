//! From a request to its black box.

use std::sync::Arc;

use henselbox::{BlackBox, Combined, Error, List, Options, Plugin, Question, Sandbox};
use pyo3::prelude::*;

use super::request::Request;
use super::supervisor::{Caller, Function};

pub enum Source<'a> {
    Box(Box<dyn BlackBox + 'a>),
    /// A text that asks for the gcd of these.
    Gcd(Box<List>),
    /// A plugin, and other names for its variables.
    Renamed(Box<Plugin>, &'a [String]),
}

impl Source<'_> {
    /// The box under the caller's names, if it needs those.
    pub fn renamed(&self) -> Result<Option<Combined<'_>>, Error> {
        let Self::Renamed(plugin, names) = self else { return Ok(None) };
        Combined::renamed(&**plugin, names.to_vec()).map(Some)
    }

    /// Its own box, unless there is a `renamed` one.
    pub fn or<'b>(&'b self, renamed: Option<&'b Combined>) -> &'b dyn BlackBox {
        match (renamed, self) {
            (Some(renamed), _) => renamed,
            (_, Self::Box(source)) => &**source,
            (_, Self::Gcd(list)) => &**list,
            (_, Self::Renamed(plugin, _)) => &**plugin,
        }
    }
}

pub fn load<'a>(
    request: &'a Request,
    options: &Options,
    caller: &'a Caller,
    warnings: &mut Vec<String>,
) -> Result<Source<'a>, Error> {
    if let Some(function) = &request.function {
        let variables = request.variables.as_deref().unwrap_or(&[]);
        let function = Arc::new(Python::attach(|py| function.clone_ref(py)));
        let is_on_caller = options.threads == Some(1);
        return Ok(Source::Box(Box::new(Function {
            variables,
            outputs: &request.outputs,
            function,
            caller,
            is_on_caller,
        })));
    }
    if let Some(text) = &request.text {
        return read(request, text, warnings);
    }
    let mut sandbox = Sandbox::default();
    sandbox.probe_timeout = request.probe_timeout.unwrap_or(sandbox.probe_timeout);
    sandbox.memory = request.plugin_memory.unwrap_or(sandbox.memory);
    sandbox.cancel = options.cancel.clone();
    let module =
        request.module.as_deref().map_or_else(|| Plugin::builtin(request.builtin.as_deref().unwrap_or("")), Ok)?;
    let plugin = Box::new(Plugin::new(module, &request.argument, &sandbox)?);
    Ok(match &request.variables {
        Some(names) => Source::Renamed(plugin, names),
        None => Source::Box(plugin),
    })
}

fn read(request: &Request, text: &[u8], warnings: &mut Vec<String>) -> Result<Source<'static>, Error> {
    let reader = request.reader();
    if request.task == "each" {
        let list = reader.list(text)?;
        warnings.extend_from_slice(list.warnings());
        return Ok(Source::Box(Box::new(list)));
    }
    let mut matrix = match reader.question(text)? {
        Question::Gcd(list) => {
            warnings.extend_from_slice(list.warnings());
            return Ok(Source::Gcd(Box::new(list)));
        }
        question => question.into_matrix()?,
    };
    warnings.extend_from_slice(matrix.warnings());
    if request.max_minor {
        let minor = matrix.max_minor()?;
        warnings.push(format!("the minor has rows {:?} and columns {:?}, counted from 0", minor.rows, minor.columns));
        matrix = minor.matrix;
    }
    Ok(Source::Box(Box::new(matrix.determinant()?)))
}

//! Trees, their number and their total weight.

use lcfst::pipeline::{self, Parsed, ParserOptions, Tree, Wanted};
use pyo3::prelude::*;

use crate::source::Source;
use crate::{call, errors};

/// A tree's cost, and its nodes in preorder. Each has its label and its number of children, which a word lacks.
type FlatTree = (f64, Vec<(String, Option<usize>)>);

#[pyclass(frozen, module = "lcfst._native")]
pub struct Parser(pipeline::Parser);

#[pymethods]
impl Parser {
    #[new]
    fn new(py: Python<'_>, source: &Source, algorithm: Option<&str>, features: bool) -> PyResult<Self> {
        let algorithm = algorithm.map(|name| errors::named(py, "--algorithm", name)).transpose()?;
        let options = algorithm.into_iter().fold(ParserOptions::default(), ParserOptions::algorithm);
        call::detached(py, || source.inner.parser_with(options.show_features(features))).map(Self)
    }

    /// Without a number, just the best tree, which is found faster.
    fn trees(&self, py: Python<'_>, text: &str, most: Option<usize>) -> PyResult<Vec<FlatTree>> {
        let wanted = most.map_or(Wanted::Best, Wanted::Trees);
        call::detached(py, || Ok(self.0.parse(text, wanted)?.trees().iter().map(flat).collect()))
    }

    /// The number in digits, or `inf`.
    fn count(&self, py: Python<'_>, text: &str) -> PyResult<String> {
        call::detached(py, || Ok(self.0.parse(text, Wanted::Count)?.to_string()))
    }

    fn total_cost(&self, py: Python<'_>, text: &str) -> PyResult<f64> {
        call::detached(py, || match self.0.parse(text, Wanted::Sum)? {
            Parsed::Sum { cost, .. } => Ok(cost),
            _ => unreachable!("the sum was asked for"),
        })
    }
}

/// A tree may be far deeper than the stack.
fn flat(tree: &Tree) -> FlatTree {
    let (mut nodes, mut waiting) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = waiting.pop() {
        let first = waiting.len();
        waiting.extend(node.children());
        waiting[first..].reverse();
        nodes.push((node.label().to_owned(), (!node.is_word()).then_some(waiting.len() - first)));
    }
    (tree.cost(), nodes)
}

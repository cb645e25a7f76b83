//! Putting similar functions of a wasm module next to each other. Generic code is compiled many times over, and gzip finds only
//! the repeats that lie within 32 KB.

use std::collections::{BTreeSet, HashMap};
use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionBody, FunctionSectionReader, Parser, Payload, TypeRef};

/// The bytes in each of the snippets by which functions are compared. That is a few instructions.
const SNIPPET: usize = 8;
/// A function is compared with those that were placed last, up to this many bytes of them. gzip still sees those.
const WINDOW_BYTES: usize = 16_000;
/// Snippets that more functions have than this are not compared.
const MOST_HOLDERS: usize = 200;
/// Each function counts as this many snippets larger, so that tiny ones do not crowd out those with more to gain.
const SMALL_FUNCTION: isize = 100;

struct Order {
    /// These come before the module's own functions, and keep their numbers.
    imported: u32,
    /// By new place, the old one.
    old_places: Vec<usize>,
    new_places: Vec<u32>,
}

impl Reencode for Order {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(function.checked_sub(self.imported).map_or(function, |own| self.imported + self.new_places[own as usize]))
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        old: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types: Vec<u32> = old.into_iter().collect::<Result<_, _>>()?;
        self.old_places.iter().for_each(|&place| _ = functions.function(types[place]));
        Ok(())
    }

    fn parse_code_section(&mut self, code: &mut CodeSection, old: CodeSectionReader) -> Result<(), Error> {
        let bodies: Vec<FunctionBody> = old.into_iter().collect::<Result<_, _>>()?;
        self.old_places.clone().into_iter().try_for_each(|place| self.parse_function_body(code, bodies[place].clone()))
    }
}

/// A chain in which each function is followed by the one that shares the largest part of its snippets with those just before it.
fn chain(bodies: &[&[u8]]) -> Vec<usize> {
    let snippets: Vec<BTreeSet<&[u8]>> = bodies.iter().map(|body| body.windows(SNIPPET).collect()).collect();
    let mut holders: HashMap<&[u8], Vec<usize>> = HashMap::new();
    for (function, own) in snippets.iter().enumerate() {
        own.iter().for_each(|&snippet| holders.entry(snippet).or_default().push(function));
    }
    // A snippet that is nearly everywhere says nothing, and takes longest.
    holders.retain(|_, functions| (2..=MOST_HOLDERS).contains(&functions.len()));
    let (mut order, mut open) = (Vec::new(), Vec::from_iter(0..bodies.len()));
    let (mut shared, mut in_window) = (vec![0_isize; bodies.len()], HashMap::<&[u8], isize>::new());
    let mut count = |function: usize, change: isize, shared: &mut [isize]| {
        for (&snippet, others) in snippets[function].iter().filter_map(|it| holders.get_key_value(it)) {
            let copies = in_window.entry(snippet).or_default();
            *copies += change;
            if *copies == change.max(0) {
                others.iter().for_each(|&other| shared[other] += change);
            }
        }
    };
    let (mut oldest, mut window) = (0, 0);
    loop {
        let likeness = |&at: &usize| 10_000 * shared[open[at]] / (snippets[open[at]].len() as isize + SMALL_FUNCTION);
        let Some(best) = (0..open.len()).max_by_key(likeness) else { return order };
        let next = open.remove(best);
        order.push(next);
        count(next, 1, &mut shared);
        window += bodies[next].len();
        while window > WINDOW_BYTES && oldest + 1 < order.len() {
            count(order[oldest], -1, &mut shared);
            (window, oldest) = (window - bodies[order[oldest]].len(), oldest + 1);
        }
    }
}

/// The same program, which compresses better.
pub fn with_similar_functions_together(module: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let (old_places, mut new_places) = (chain(&bodies), vec![0; bodies.len()]);
    old_places.iter().zip(0..).for_each(|(&old, new)| new_places[old] = new);
    let mut ordered = Module::new();
    Order { imported, old_places, new_places }.parse_core_module(&mut ordered, Parser::new(0), module)?;
    Ok(ordered.finish())
}

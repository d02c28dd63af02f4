//! One of a simulator's files, with the key that names it.

use std::fmt::Display;

use crate::{
    case::reader::Node,
    eclipse::{Array, ArrayFile},
};

pub struct SimulatorFile<'a> {
    pub node: Node<'a>,
    pub name: &'a str,
    pub file: ArrayFile,
}

impl<'a> SimulatorFile<'a> {
    /// `is_read` tells the arrays that a copy of it needs.
    pub fn open(node: &Node<'a>, is_read: impl Fn(&str) -> bool) -> Option<Self> {
        let name = node.text()?;
        let content = node.accept(node.reader.files.open(name))?;
        let file =
            node.accept(ArrayFile::open(content).map_err(|error| format!("{}: {error}", name.escape_debug())))?;
        let kept = file.arrays.iter().filter(|array| is_read(&array.name)).map(|array| array.bytes.clone());
        node.reader.cache.extracts.borrow_mut().insert(name.into(), file.content.only(kept.collect()));
        Some(Self { node: node.clone(), name, file })
    }

    pub fn refuse<T>(&self, detail: impl Display) -> Option<T> {
        self.node.refuse(format!("{}: {detail}", self.name.escape_debug()))
    }

    pub fn warn(&self, detail: impl Display) {
        self.node.reader.warn(&format!("{}: {}", self.node.pointer, self.name.escape_debug()), &detail.to_string());
    }

    pub fn arrays(&self) -> &[Array] {
        &self.file.arrays
    }

    pub fn numbers(&self, array: &Array) -> Option<Vec<f64>> {
        self.file.numbers(array).map_or_else(|error| self.refuse(error), Some)
    }

    pub fn texts(&self, array: &Array) -> Option<Vec<String>> {
        self.file.texts(array).map_or_else(|error| self.refuse(error), Some)
    }

    /// Those of the first array of this name. Empty if there is none.
    pub fn numbers_in(&self, section: &[Array], name: &str) -> Option<Vec<f64>> {
        section.iter().find(|array| array.name == name).map_or(Some(Vec::new()), |array| self.numbers(array))
    }

    /// The same of its first text.
    pub fn text_in(&self, section: &[Array], name: &str) -> Option<String> {
        let texts = section.iter().find(|array| array.name == name).map_or(Some(Vec::new()), |it| self.texts(it))?;
        Some(texts.into_iter().next().unwrap_or_default())
    }

    /// The arrays of the main grid under an empty name, and those from each LGR to its ENDLGR under that one's.
    pub fn by_grid(&self, arrays: &[Array]) -> Option<Vec<(String, Vec<Array>)>> {
        let (mut grids, mut current) = (vec![(String::new(), Vec::new())], 0);
        for array in arrays {
            match array.name.as_str() {
                "LGR" => {
                    let name = self.texts(array)?.into_iter().next().unwrap_or_default();
                    current = grids.iter().position(|grid| grid.0 == name).unwrap_or(grids.len());
                    grids.extend((current == grids.len()).then(|| (name, Vec::new())));
                }
                "ENDLGR" => current = 0,
                _ => grids[current].1.push(array.clone()),
            }
        }
        Some(grids)
    }
}

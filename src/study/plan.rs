//! What a study file asks for, and the case of each member.

use serde_json::{Map, Value, json};

use super::uncertainty::Sampling;
use crate::{
    case::{Document, Files, Key, Limits, Node, Reader, objects},
    failure::{InputError, pointer_to},
    model::{Refinement, Transient},
};

// A study's JSON Schema is part of the OpenAPI document, so these give none.
objects! {
    StudyKeys {
        /// Free text.
        name: json!({});
        /// The case that the study varies.
        case: json!({}), required("the case that the study varies");
        /// A series of ever finer meshes.
        convergence: json!({});
        /// Lists of values, by JSON pointers into the case.
        sweep: json!({});
        /// Draws from distributions, by JSON pointers into the case.
        uncertainty: json!({});
        /// Where an editor finds a schema. Any value will do.
        _schema: json!({}), spelled("$schema");
    }

    ConvergenceKeys {
        /// Rising counts of cells along the first axis.
        cells: json!({}), required("the counts of cells along the first axis, such as [20, 40, 80]");
    }
}

pub struct Plan<'a> {
    pub name: Option<String>,
    /// A member's name is the study's with its number, cut to this many characters.
    longest_name: usize,
    base: &'a Value,
    kind: StudyKind,
}

enum StudyKind {
    /// The rising counts of cells along the first axis.
    Convergence(Vec<usize>),
    /// The last one changes fastest from member to member.
    Sweep(Vec<Parameter<Vec<Value>>>),
    Uncertainty(Sampling),
}

pub struct Parameter<T> {
    /// As the study spells it.
    pub key: String,
    /// Into the case.
    pub pointer: String,
    pub values: T,
}

impl<'a> Plan<'a> {
    /// The plan, if the study's own keys allow one, and their errors.
    pub fn read(document: &'a Document, limits: &Limits) -> (Option<Self>, Vec<InputError>) {
        let files = Files::none();
        let reader = Reader::new(limits, &files, document.errors.clone());
        let plan = read_parts(&reader.root(&document.value)).map(|(name, kind)| {
            let base = &document.value["case"];
            Self {
                name: name.or_else(|| base["name"].as_str().map(str::to_owned)),
                longest_name: limits.name,
                base,
                kind,
            }
        });
        (plan, reader.finish(Some(())).err().unwrap_or_default())
    }

    pub fn count(&self) -> usize {
        self.kind.count()
    }

    pub fn is_convergence(&self) -> bool {
        matches!(self.kind, StudyKind::Convergence(_))
    }

    pub fn sampling(&self) -> Option<&Sampling> {
        if let StudyKind::Uncertainty(sampling) = &self.kind { Some(sampling) } else { None }
    }

    /// Each swept parameter, with the place in its list of the value that a member takes.
    pub fn choices(&self, member: usize) -> Vec<(&Parameter<Vec<Value>>, usize)> {
        let StudyKind::Sweep(parameters) = &self.kind else { return Vec::new() };
        let mut stride = self.count();
        let choice = |parameter: &Parameter<Vec<Value>>| {
            stride /= parameter.values.len();
            member / stride % parameter.values.len()
        };
        parameters.iter().zip(parameters.iter().map(choice)).collect()
    }

    pub fn parameters(&self, member: usize) -> Map<String, Value> {
        if let StudyKind::Convergence(cells) = &self.kind {
            return Map::from_iter([("cells".into(), cells[member].into())]);
        }
        let choices = self.choices(member).into_iter();
        choices.map(|(swept, choice)| (swept.key.clone(), swept.values[choice].clone())).collect()
    }

    /// The study's case, with `which` after its name.
    pub fn named_case(&self, which: &str) -> Value {
        let mut case = self.base.clone();
        if let Some(name) = self.name.as_ref().filter(|_| case["name"].is_string() || case["name"].is_null()) {
            let room = self.longest_name.saturating_sub(which.len());
            case["name"] =
                String::from_iter(name.chars().take(room).chain(which.chars()).take(self.longest_name)).into();
        }
        case
    }

    /// Of a convergence study or a sweep.
    pub fn case(&self, member: usize) -> Value {
        if let StudyKind::Convergence(cells) = &self.kind {
            let mut case = self.named_case(&format!(" ({} cells)", cells[member]));
            refine(&mut case, cells[member]);
            keep_fields(&mut case);
            return case;
        }
        let mut case = self.named_case(&format!(" (member {member})"));
        self.choices(member).into_iter().for_each(|(swept, choice)| swept.set(&mut case, swept.values[choice].clone()));
        case
    }

    /// 2 or 3.
    pub fn axes(&self, member: usize) -> usize {
        const THIRD: &str = "/domain/min/2";
        let third = match self.choices(member).into_iter().find(|(parameter, _)| within(THIRD, &parameter.pointer)) {
            Some((parameter, choice)) => parameter.values[choice].pointer(&THIRD[parameter.pointer.len()..]),
            None => self.base.pointer(THIRD),
        };
        if third.is_some() { 3 } else { 2 }
    }

    /// The relative error that the time integration may leave in every member alike.
    pub fn tolerance(&self) -> f64 {
        let time = &self.base["time"];
        if time["steady"] == true { 0.0 } else { time["tolerance"].as_f64().unwrap_or(Transient::TOLERANCE) }
    }
}

impl<T> Parameter<T> {
    pub fn set(&self, case: &mut Value, value: Value) {
        if let Ok(slot) = slot(case, &self.pointer) {
            *slot = value;
        }
    }
}

impl StudyKind {
    fn count(&self) -> usize {
        match self {
            Self::Convergence(cells) => cells.len(),
            Self::Sweep(parameters) => parameters.iter().fold(1, |count, one| count.saturating_mul(one.values.len())),
            Self::Uncertainty(sampling) => sampling.samples,
        }
    }
}

fn read_parts(study: &Node) -> Option<(Option<String>, StudyKind)> {
    study.object(StudyKeys::ALL)?;
    let name = study.optional(StudyKeys::name, |node| node.name().map(str::to_owned));
    let base = study
        .need(StudyKeys::case, |node| if node.value.is_object() { Some(node.value) } else { node.expected("a case") });
    let (key, node) = study.one_of(&[StudyKeys::convergence, StudyKeys::sweep, StudyKeys::uncertainty])?;
    let kind = if key == StudyKeys::sweep {
        StudyKind::Sweep(parameters(&node, base?, "{\"/cracks/0/transmissivity\": [0, 1e-9]}", |node| {
            let values = node.value.as_array().filter(|values| !values.is_empty());
            values.cloned().or_else(|| node.expected("a list of one or more values"))
        })?)
    } else if key == StudyKeys::uncertainty {
        // Its limit counts solves, which only its case can tell.
        return name.zip(Sampling::read(&node, base?).map(StudyKind::Uncertainty));
    } else {
        let cells = convergence(&node);
        need_given_mesh(study, base?)?;
        StudyKind::Convergence(cells?)
    };
    let most = study.reader.limits.study_members;
    if kind.count() > most {
        return node
            .refuse(format!("has more members than the limit of {most}; split it, or raise --max-study-members"));
    }
    base.and(Some((name?, kind)))
}

fn convergence(node: &Node) -> Option<Vec<usize>> {
    node.object(ConvergenceKeys::ALL)?;
    let list = node.need(ConvergenceKeys::cells, |list| Some(list.clone()))?;
    let mut last = 0;
    let cells = list.each(|item| {
        let count = item.whole(1)?;
        let before = std::mem::replace(&mut last, count);
        if count > before { Some(count) } else { item.refuse("must be above the count before it; sort the list") }
    })?;
    if cells.len() < 2 {
        list.refuse("needs at least two meshes to compare, and three for an order")
    } else {
        Some(cells)
    }
}

/// A convergence study scales the case's own cells, so the program must not choose them.
fn need_given_mesh(study: &Node, base: &Value) -> Option<()> {
    const SWEEP: &str = "or sweep over \"/mesh/tolerance\" in place of \"convergence\"";
    let (pointer, detail) = if base["mesh"]["cells"].is_null() {
        let pointer = if base["mesh"].is_object() { "/case/mesh/cells" } else { "/case/mesh" };
        (pointer, "a convergence study needs mesh.cells; set \"mesh\" to one like {\"cells\": [20, 20]}")
    } else if !base["mesh"]["tolerance"].is_null() {
        (
            "/case/mesh/tolerance",
            "a convergence study needs mesh.cells alone, and chooses no mesh; remove the tolerance",
        )
    } else {
        return Some(());
    };
    study.reader.error(pointer, format!("{detail}, {SWEEP}"));
    None
}

/// From an object whose keys are JSON pointers into the `base` case, as in the `example`.
pub fn parameters<T>(
    node: &Node,
    base: &Value,
    example: &str,
    read: impl Fn(&Node) -> Option<T>,
) -> Option<Vec<Parameter<T>>> {
    let Some(entries) = node.value.as_object().filter(|entries| (1..=1000).contains(&entries.len())) else {
        return node.expected(&format!("an object of 1 to 1000 JSON pointers, like {example}"));
    };
    let mut trial = base.clone();
    let mut parameters: Vec<Parameter<T>> = Vec::new();
    for (key, value) in entries {
        let node = Node { value, pointer: pointer_to(&node.pointer, key), ..*node };
        let pointer = key.strip_prefix("/case").filter(|rest| rest.starts_with('/')).unwrap_or(key);
        let overlaps = |other: &&Parameter<T>| within(pointer, &other.pointer) || within(&other.pointer, pointer);
        if let Err(detail) = slot(&mut trial, pointer) {
            node.error(detail);
        } else if let Some(other) = parameters.iter().find(overlaps) {
            node.error(format!("sets the same place as {:?}; keep one of them", other.key));
        } else if let Some(values) = read(&node) {
            parameters.push(Parameter { key: key.clone(), pointer: pointer.into(), values });
        }
    }
    (parameters.len() == entries.len()).then_some(parameters)
}

/// Whether `pointer` is `outer`, or names a part of it.
pub fn within(pointer: &str, outer: &str) -> bool {
    pointer.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The place that a pointer names. Keys that the case leaves out are added; entries of lists are not.
fn slot<'a>(case: &'a mut Value, pointer: &str) -> Result<&'a mut Value, String> {
    let Some(steps) = pointer.strip_prefix('/').filter(|steps| steps.split('/').count() <= 16) else {
        return Err("is not a JSON pointer into the case; write it like \"/cracks/0/transmissivity\"".into());
    };
    steps.split('/').try_fold(case, |value, step| {
        let index = step.parse::<usize>().ok().filter(|index| index.to_string() == step);
        if value.is_null() && index.is_none() {
            *value = json!({});
        }
        match value {
            Value::Object(keys) => Ok(keys.entry(step.replace("~1", "/").replace("~0", "~")).or_insert(Value::Null)),
            Value::Array(items) => {
                let missing = format!("the list has no entry {step:?}; its {} entries count from 0", items.len());
                index.and_then(|index| items.get_mut(index)).ok_or(missing)
            }
            _ => {
                Err(format!("the case has no list or object that could hold {step:?}; add one, or shorten the pointer"))
            }
        }
    })
}

/// Scales the whole mesh. A case whose mesh cannot be read is left as it is, to be refused.
fn refine(case: &mut Value, count: usize) -> Option<()> {
    let mesh = case.get_mut("mesh")?;
    let whole = |count: &Value| count.as_f64().filter(|count| *count >= 1.0 && count.fract() == 0.0);
    let own: Vec<f64> = mesh["cells"].clone().as_array()?.iter().map(whole).collect::<Option<_>>()?;
    let ratio = count as f64 / own.first()?;
    mesh["cells"] = own.iter().map(|own| (own * ratio).round().max(1.0) as u64).collect();
    // With the same growth the far cells would keep their size, and their error would go unseen.
    let refine = mesh.get_mut("refine")?.as_object_mut()?;
    let growth = refine.get("growth").filter(|growth| !growth.is_null());
    let growth = growth.map_or(Some(Refinement::<2>::GROWTH), Value::as_f64).filter(|&growth| growth >= 1.0)?;
    refine.insert("growth".into(), growth.powf(ratio.recip()).min(growth.max(10.0)).into());
    Some(())
}

/// The self-convergence errors are taken from the members' field files.
fn keep_fields(case: &mut Value) {
    if let Some(Value::Array(formats)) = case.pointer_mut("/output/fields")
        && !formats.iter().any(|format| format == "vtu" || format == "csv")
    {
        formats.push("vtu".into());
    }
}

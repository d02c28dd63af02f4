//! `poroshift plot`: draws a finished run's or study's pictures into its folder.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use rayon::prelude::*;

use super::{Stop, study::member_folder};
use crate::{
    export::{ReadError, Results, publish},
    plot::{self, Figure, Format, Plot, PlotOptions},
    study::Table,
};

const TABLE: &str = "table.json";
/// Unless they are named, no more cracks than this get a picture.
const MOST_CRACKS: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder that `run` or `submit` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The plots to draw, such as pressure, stress_xy, mesh, wells, faults, mohr or crack-NAME [default: all]
    #[arg(value_name = "PLOT")]
    names: Vec<String>,
    /// The one format to write [default: both]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten, next_help_heading = "What to show")]
    options: PlotOptions,
}

pub fn main(arguments: &Arguments) -> Result<(), Stop> {
    // A folder that was used for both holds whichever came last.
    let written = |name| fs::metadata(arguments.folder.join(name)).and_then(|file| file.modified()).ok();
    let drawn = if written(TABLE) > written("case.json") { draw_study(arguments)? } else { draw_run(arguments)? };
    eprintln!("drew into {}: {}", arguments.folder.display(), drawn.join(", "));
    Ok(())
}

fn draw_study(arguments: &Arguments) -> Result<Vec<String>, Stop> {
    let path = arguments.folder.join(TABLE);
    let read = || -> io::Result<Table> { Ok(serde_json::from_slice(&fs::read(&path)?)?) };
    let study = read().map_err(|cause| Stop::BadInput(format!("cannot read {}: {cause}", path.display())))?;
    let names = if arguments.names.is_empty() { plot::study::names(&study) } else { arguments.names.clone() };
    let member = study.first_solved().map(|member| arguments.folder.join(member_folder(member)));
    for name in &names {
        arguments.write(name, &plot::study::figure(&study, member.as_deref(), name, &arguments.options)?)?;
    }
    Ok(names)
}

fn draw_run(arguments: &Arguments) -> Result<Vec<String>, Stop> {
    let Arguments { folder, options, .. } = arguments;
    let results = Results::open(folder).map_err(|cause| Stop::BadInput(format!("{}: {cause}", folder.display())))?;
    let plots = match arguments.names.as_slice() {
        [] => usual_plots(&results),
        names => {
            let names: indexmap::IndexSet<_> = names.iter().collect();
            names.into_iter().map(|name| Plot::named(&results, name)).collect::<Result<_, _>>()?
        }
    };
    // Each option goes to the plots that take it, and one that none takes is refused.
    let taken: indexmap::IndexSet<_> = plots.iter().flat_map(Plot::takes).collect();
    options.check("what is to be drawn", &Vec::from_iter(taken))?;
    let draw = |plot: &Plot| {
        let figure = plot.figure(&options.restricted_to(&plot.takes()))?;
        arguments.write(&plot.file_stem(), &figure)
    };
    plots.par_iter().map(draw).collect::<Vec<_>>().into_iter().collect::<Result<(), _>>()?;
    Ok(plots.iter().map(Plot::file_stem).collect())
}

fn usual_plots(results: &Results) -> Vec<Plot<'_>> {
    if !results.has_fields() {
        eprintln!("warning: {}", ReadError::no_fields());
    }
    let count = results.layout.cracks.names.len();
    if count > MOST_CRACKS {
        eprintln!("warning: drawing the first {MOST_CRACKS} of {count} cracks; name others as crack-NAME");
    }
    let usual = |plot: &Plot| !plot.is_component() && plot.crack().is_none_or(|crack| crack < MOST_CRACKS);
    Plot::all(results).into_iter().filter(usual).collect()
}

impl Arguments {
    fn write(&self, stem: &str, figure: &Figure) -> Result<(), Stop> {
        for format in Format::ALL.into_iter().filter(|&format| self.format.is_none_or(|wanted| wanted == format)) {
            let bytes = figure.render(format, self.options.width).map_err(Stop::failed)?;
            publish(&self.folder, &format.file_name(stem), |file| file.write_all(&bytes))
                .map_err(|cause| Stop::unwritable(&self.folder, &cause))?;
        }
        Ok(())
    }
}

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io(_) => Self::failed(error),
            _ => Self::BadInput(error.to_string()),
        }
    }
}

//! The keys of values that vary in space or in time, and of the text files that may hold them.

use crate::{
    case::{dates, declaration::*, quantity::Measure},
    model::Interpolation,
};

pub const DECIMAL_MARKS: [(&str, char); 2] = [(".", '.'), (",", ',')];
pub const INTERPOLATIONS: [(&str, Interpolation); 2] =
    [("step", Interpolation::Step), ("linear", Interpolation::Linear)];
/// An axis, and whether an index runs against it.
pub const DIRECTIONS: [(&str, (usize, bool)); 6] = [
    ("+x", (0, false)),
    ("-x", (0, true)),
    ("+y", (1, false)),
    ("-y", (1, true)),
    ("+z", (2, false)),
    ("-z", (2, true)),
];

objects! {
    TableKeys {
        /// The table's even cells along each axis of the domain.
        cells: per_axis(whole(1)), required("the table's count of cells along each axis");
        /// One per cell, x fastest.
        values: list(quantity());
        /// The unit of the bare values.
        unit: text();
        /// Plain numbers, .npy or GRDECL, in place of values.
        file: text();
        /// The GRDECL keyword to read.
        keyword: text(), only_with(Self::file);
        /// The way that each of the file's indices runs, the fastest first: ["+x", "-y"] has its first row on top.
        axes: per_axis(choice(&DIRECTIONS)), only_with(Self::file);
        /// Smaller values are lifted to this one.
        minimum: quantity();
        ..TextFileKeys
    }

    // For any object with a `file`.
    TextFileKeys {
        /// The file's decimal mark, where it could be either.
        decimal: choice(&DECIMAL_MARKS), only_with(TableKeys::file);
        /// The file's code page, such as windows-1250, if it is not Unicode.
        encoding: text(), only_with(TableKeys::file);
    }

    ScheduleKeys {
        /// Rising times, or dates. The load is zero before the first.
        times: list(quantity()), of(Measure::TIME), needed("the times at which the values start"), not_with(Self::file);
        /// One per time. The last one is kept.
        values: list(quantity()), needed("one value for each entry of \"times\""), not_with(Self::file);
        /// Between the times; step by default.
        interpolation: choice(&INTERPOLATIONS);
        /// A CSV file with a time or a date column, in place of times and values.
        file: text();
        /// The file's column of values.
        column: text(), only_with(Self::file);
        /// The file's column of times or dates, if its heading does not tell.
        time_column: text(), only_with(Self::file);
        /// The unit of the file's bare times.
        time_unit: text(), only_with(Self::file);
        /// The unit of the bare values.
        unit: text();
        /// Whether 03/04/2025 has the day or the month first.
        date_order: choice(&dates::ORDERS), only_with(Self::file);
        ..TextFileKeys
    }
}

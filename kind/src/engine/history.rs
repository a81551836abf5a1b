//! Writes and reads `history.csv`.

use crate::input::InputError;
use crate::{History, Row, Summary};

const SHARED_COLUMNS: [&str; 5] = ["run", "generation", "evaluations", "best", "mean"];

pub(super) fn write_history(history: &History) -> csv::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // A spreadsheet would run a name that starts like a formula.
    let as_text = |name: &String| match name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        true => format!("'{name}"),
        false => name.clone(),
    };
    let shared = SHARED_COLUMNS.map(String::from);
    writer.write_record(shared.into_iter().chain(history.columns.iter().map(as_text)))?;

    for Row { run, generation, evaluations, summary } in &history.rows {
        let extra = (0..history.columns.len()).map(|i| summary.extra.get(i).copied());
        // Readers of CSV do not agree on how to spell an infinity or NaN, so it is left as a gap.
        let values = [summary.best, summary.mean].into_iter().chain(extra);
        let values: Vec<_> = values.map(|value| value.filter(|it| it.is_finite())).collect();
        writer.serialize((run, generation, evaluations, values))?;
    }

    writer.into_inner().map_err(|error| error.into_error().into())
}

/// A gap in one of the kind's own columns is read as NaN.
pub fn read_history(name: &str, text: &str) -> Result<History, InputError> {
    let damaged = |line: u64| {
        let problem =
            "is not a run, a generation, evaluations, best and mean; export the job again";
        InputError::new(format!("{name}:{line}"), problem)
    };
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let heading = reader.headers().map_err(|_| damaged(1))?.iter().skip(SHARED_COLUMNS.len());
    let columns = heading.map(|name| name.trim().trim_start_matches('\'').to_owned()).collect();

    let (mut record, mut rows) = (csv::StringRecord::new(), Vec::new());
    while reader.read_record(&mut record).map_err(|_| damaged(reader.position().line()))? {
        if record.iter().all(|field| field.trim().is_empty()) {
            continue;
        }
        let line = record.position().map_or(0, csv::Position::line);
        rows.push(parse_row(&record).ok_or_else(|| damaged(line))?);
    }
    Ok(History { columns, rows })
}

fn parse_row(record: &csv::StringRecord) -> Option<Row> {
    let field = |at: usize| record.get(at).map(str::trim);
    let fitness = |at| match field(at)? {
        "" => Some(None),
        text => text.parse().ok().map(Some),
    };
    // A spreadsheet may have saved 73 as 73.0.
    let count = |at| {
        let number: f64 = field(at)?.parse().ok()?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
    };
    let own =
        record.iter().skip(SHARED_COLUMNS.len()).map(|it| it.trim().parse().unwrap_or(f64::NAN));
    Some(Row {
        run: count(0)?.try_into().ok()?,
        generation: count(1)?.try_into().ok()?,
        evaluations: count(2)?,
        summary: Summary { best: fitness(3)?, mean: fitness(4)?, extra: own.collect() },
    })
}

//! A job's files, one at a time or all together.

use std::io::{Cursor, Write};
use std::time::Duration;

use axum::extract::Path;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use ludoforge_kind::engine::{Extent, REPORT_FILE};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::app::Visit;
use crate::problem::{Problem, Result, blocking};

/// The sandbox gives a report's script an origin of its own, from which it cannot act in the studio.
const REPORT_POLICY: &str = "sandbox allow-scripts allow-downloads; default-src 'none'; \
    img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; form-action 'none'; \
    frame-ancestors 'none'";

fn attachment(name: &str, bytes: Vec<u8>) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    ([(header::CONTENT_DISPOSITION, disposition)], bytes).into_response()
}

pub(crate) async fn file(
    visit: Visit,
    Path((job, path)): Path<(String, String)>,
) -> Result<Response> {
    if path == REPORT_FILE {
        let report = move || {
            visit.app.source.files(&job, Extent::Whole)?.bytes(&path).map_err(Problem::not_found)
        };
        let headers = [
            (header::CONTENT_TYPE, "text/html; charset=utf-8"),
            (header::CONTENT_SECURITY_POLICY, REPORT_POLICY),
        ];
        return Ok((headers, blocking(report).await?).into_response());
    }
    let output = visit.app.output(&job, Duration::ZERO).await?;
    blocking(move || {
        let bytes = output.files.bytes(&path).map_err(Problem::not_found)?;
        Ok(attachment(path.rsplit('/').next().unwrap_or(&path), bytes))
    })
    .await
}

pub(crate) async fn archive(visit: Visit, Path(job): Path<String>) -> Result<Response> {
    blocking(move || {
        let files = visit.app.source.files(&job, Extent::Whole)?;
        let (mut zip, name) = (ZipWriter::new(Cursor::new(Vec::new())), format!("ludoforge-{job}"));
        for path in files.paths() {
            zip.start_file(format!("{name}/{path}"), SimpleFileOptions::default())
                .map_err(Problem::internal)?;
            zip.write_all(&files.bytes(&path)?).map_err(Problem::internal)?;
        }
        let bytes = zip.finish().map_err(Problem::internal)?.into_inner();
        Ok(attachment(&format!("{name}.zip"), bytes))
    })
    .await
}

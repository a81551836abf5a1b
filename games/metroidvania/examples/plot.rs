//! Draws the manual's chart of coevolution against random search, as SVG on standard output.

use ludoforge_metroidvania::study::{PAPER_JOB, run};

const LINES: [(&str, &str, &str); 2] =
    [("paper", "Coevolution", "#0072b2"), ("random", "Random games", "#d55e00")];

/// The best fitness so far, in each generation.
fn history(search: &str) -> Result<Vec<f64>, Box<dyn std::error::Error>> {
    let folder = run(PAPER_JOB, &[&format!("metroidvania.search={search}")])?;
    let mut rows = str::from_utf8(&folder.files["history.csv"])?.lines().map(|row| row.split(','));
    let column = rows.next().and_then(|mut names| names.position(|name| name == "best"));
    let column = column.ok_or("the history has no column `best`")?;
    rows.map(|mut row| Ok(row.nth(column).unwrap_or_default().parse()?)).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let x = |generation: f64| 60.0 + 1.6 * generation;
    let y = |fitness: f64| 290.0 - 0.27 * fitness;
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 340" font-family="sans-serif" font-size="14">"#
    );
    println!(r#"<rect width="740" height="340" fill="white"/>"#);
    for step in (0..=4).map(f64::from) {
        let fitness = 250.0 * step;
        let games = 60.0 * step;
        let across = x(100.0 * step);
        let down = y(fitness);
        println!(r#"<path d="M60 {down:.1}H700" stroke="gainsboro"/>"#);
        println!(r#"<text x="52" y="{:.1}" text-anchor="end">{fitness}</text>"#, down + 5.0);
        println!(r#"<text x="{across}" y="310" text-anchor="middle">{games}</text>"#);
    }
    println!(r#"<text x="380" y="332" text-anchor="middle">Thousands of games judged</text>"#);
    for (search, name, colour) in LINES {
        let best = history(search)?;
        let point = |(at, &fitness)| format!("{:.1},{:.1}", x(f64::from(at)), y(fitness));
        let points = (1..).zip(&best).map(point).collect::<Vec<_>>().join(" ");
        let last = best.last().copied().unwrap_or_default();
        println!(r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#);
        let label = format!("{name}: best fitness {last:.0}");
        println!(
            r#"<text x="700" y="{:.1}" text-anchor="end" fill="{colour}">{label}</text>"#,
            y(last) + 19.0
        );
    }
    println!("</svg>");
    Ok(())
}

//! Several generations out at once, in each search.

use std::collections::BTreeSet;

use super::*;

const MAP: &str =
    "descriptors = [{ name = 'x', bounds = [-1, 1] }, { name = 'y', bounds = [-1, 1] }]";

fn wide(width: u32, evaluations: u32, settings: &str) -> Document {
    let top = format!("kind = 'custom'\nwidth = {width}\ngenerations = 100000\npopulation = 16");
    let text = format!("{top}\nstop.evaluations = {evaluations}\n[custom]\n{settings}");
    Document::parse("job.toml", &text).unwrap()
}

/// It suits every search. The best has every gene at 0.
fn bowl(ask: &Value) -> Value {
    let genes = match &ask["genome"] {
        Value::Object(parts) => parts.values().flat_map(floats).collect(),
        list => floats(list),
    };
    let fitness = -genes.iter().map(|gene| gene * gene).sum::<f64>();
    json!({"fitness": fitness, "descriptors": genes[..2], "objectives": [fitness, genes[0]]})
}

#[test]
fn every_search_still_climbs_when_it_is_wide() {
    for (settings, least) in [
        ("length = 4".to_owned(), -1e-4),
        ("length = 4\nnoisy = true".to_owned(), -0.01),
        ("genome = 'integers'\nlength = 20\nnoisy = false".to_owned(), 0.0),
        ("length = 4\nobjectives = ['a', 'b']".to_owned(), -0.35),
        ("parts = [{ name = 'a', length = 2 }, { name = 'b', length = 2 }]".to_owned(), -0.01),
        (format!("length = 4\n{MAP}"), -0.02),
        (format!("length = 4\nnoisy = true\n{MAP}"), -0.1),
    ] {
        let folder = run(&wide(80, 3000, &settings), bowl);
        assert!(
            number(&entries(&folder)[0]["fitness"]) >= least,
            "{settings}: {}",
            folder.headline
        );
    }
}

#[test]
fn a_wide_job_scores_no_genome_twice_and_still_ends_when_none_is_left() {
    for settings in ["", "search = 'feasible-infeasible'"] {
        let settings = format!("genome = 'integers'\nlength = 6\nnoisy = false\n{settings}");
        let mut seen = BTreeSet::new();
        run(&wide(200, 1000, &settings), |ask| {
            assert!(ask["show"] == true || seen.insert(ask["genome"].to_string()), "{ask}");
            json!({"fitness": 0, "violation": 0})
        });
        assert_eq!(seen.len(), 64, "{settings}");
    }
}

#[test]
fn a_map_widens_by_itself_as_its_scores_come_in() {
    let plan = add_to(Catalog::default()).plan(&document(MAP)).unwrap();
    let mut run = plan.clone().start(0);
    let mut out = VecDeque::from(run.ask());
    let mut widths = Vec::new();
    while let Some(round) = out.pop_front().filter(|round| round.number < 50) {
        widths.push(round.tasks.len() + out.iter().map(|round| round.tasks.len()).sum::<usize>());
        let score = |task: &_| plan.evaluate(task, round.seed, Some(&mut Closure(bowl))).unwrap();
        let scores: Vec<_> = round.tasks.iter().map(|task| score(&task[..])).collect();
        run.tell(&mut scores.iter().map(|score| Ok(&score[..])));
        out.extend(run.ask());
    }
    assert_eq!([widths[0], widths[1], widths[48]], [40, 80, 640]);
}

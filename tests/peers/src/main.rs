//! Measures Ludoforge beside radiate, neat-python and i_overlay, in one run on one thread.
//!
//! Every peer first has to give our answers, so that all are known to do the same work.

use std::collections::BTreeMap;
use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use ludoforge_evolve::cppn::{Activation, Genome, Program, Shape, benchmark_genome};
use ludoforge_evolve::neat::{Breeder, Settings};
use ludoforge_evolve::random::Seed;
use ludoforge_evolve::simd::Simd;
use ludoforge_network::Network;
use ludoforge_ships::{Hull, Judge, Point};
use radiate::{Arity, EvalIntoMut, Graph, GraphEvaluator, NodeType, Op};
use rustix::time::{ClockId, clock_gettime};

type Outcome<T> = Result<T, Box<dyn Error>>;

const POINTS: usize = 1024;
/// The contestants take turns, so that a noisy moment does not fall on one of them alone.
const TURNS: usize = 5;
const TURN: Duration = Duration::from_millis(300);

fn main() -> Outcome<()> {
    let python = std::env::args().nth(1).ok_or("start this with tests/peers/run.sh")?;
    let activations_met = compare_activations(&python)?;
    let areas_met = compare_areas()?;
    if activations_met && areas_met { Ok(()) } else { Err("a target was missed".into()) }
}

/// Items a second of this thread's processor time.
fn rate(items: usize, mut work: impl FnMut()) -> f64 {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default();
    let (began, mut done) = (now(), 0);
    while now() - began < TURN {
        (0..20).for_each(|_| work());
        done += 20 * items;
    }
    done as f64 / (now() - began).as_secs_f64()
}

fn medians<const N: usize>(mut turn: impl FnMut() -> Outcome<[f64; N]>) -> Outcome<[f64; N]> {
    let mut turns = (0..TURNS).map(|_| turn()).collect::<Outcome<Vec<_>>>()?;
    Ok(std::array::from_fn(|who| {
        turns.sort_by(|a, b| a[who].total_cmp(&b[who]));
        turns[TURNS / 2][who]
    }))
}

fn report(peer: &str, theirs: f64, ours: f64, target: f64) -> bool {
    let (ratio, met) = (ours / theirs, ours >= target * theirs);
    let verdict = if met { "met" } else { "MISSED" };
    println!(
        "  {peer:<20}{theirs:>13.0}   ours is {ratio:.1} times that; at least {target}: {verdict}"
    );
    met
}

fn agree(peer: &str, difference: f64) -> Outcome<()> {
    if difference.abs() < 1e-4 {
        Ok(())
    } else {
        Err(format!("{peer} is out by {difference}").into())
    }
}

fn compare_activations(python: &str) -> Outcome<bool> {
    let genome = benchmark_genome();
    let columns: Vec<f32> = (0..4 * POINTS).map(|at| (at % 201) as f32 / 100.0 - 1.0).collect();
    let rows: Vec<[f32; 4]> =
        (0..POINTS).map(|at| std::array::from_fn(|input| columns[input * POINTS + at])).collect();
    let (mut program, mut outputs) = (Program::new(&genome), vec![0.0; 5 * POINTS]);
    program.activate(&columns, &mut outputs);
    let expected: Vec<[f32; 5]> =
        (0..POINTS).map(|at| std::array::from_fn(|output| outputs[output * POINTS + at])).collect();

    let graph = radiate_graph(&genome);
    let (mut evaluator, mut answer) = (GraphEvaluator::new(&graph), [0.0_f32; 5]);
    for (row, expected) in rows.iter().zip(&expected) {
        evaluator.eval_into_mut(row, &mut answer);
        answer.iter().zip(expected).try_for_each(|(a, b)| agree("radiate", f64::from(a - b)))?;
    }
    let file = Network::new(genome, &["a", "b", "c", "d"], &["v", "w", "x", "y", "z"]).to_json();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/neat_python.py");
    let arguments = [script, &file, &format!("{rows:?}"), &format!("{expected:?}")];

    let [ours, radiate, neat_python] = medians(|| {
        let ours = rate(POINTS, || program.activate(black_box(&columns), black_box(&mut outputs)));
        let radiate = rate(POINTS, || {
            rows.iter()
                .for_each(|row| evaluator.eval_into_mut(black_box(row), black_box(&mut answer)));
        });
        let ended = Command::new(python).args(arguments).output()?;
        if !ended.status.success() {
            return Err(String::from_utf8_lossy(&ended.stderr).into());
        }
        Ok([ours, radiate, String::from_utf8(ended.stdout)?.trim().parse()?])
    })?;
    println!(
        "Activations a second: 4 inputs, 12 hidden nodes, 5 outputs, 50 links, {POINTS} points"
    );
    println!("  {:<20}{ours:>13.0}", format!("Ludoforge, {}", Simd::best().name()));
    Ok(report("radiate", radiate, ours, 50.0) & report("neat-python", neat_python, ours, 1000.0))
}

/// The network as radiate's own weighted graphs have it: each link is a node that multiplies.
fn radiate_graph(genome: &Genome) -> Graph<Op<f32>> {
    let mut graph = Graph::new(Vec::new());
    let mut places: BTreeMap<u64, usize> =
        (0..4).map(|id| (id as u64, graph.insert(NodeType::Input, Op::var(id)))).collect();
    for node in genome.nodes() {
        let function: fn(&[f32]) -> f32 = match node.activation {
            Activation::Linear => |terms| terms.iter().sum::<f32>().clamp(-1.0, 1.0),
            Activation::Sigmoid => {
                |terms| 2.0 / (1.0 + (-4.9 * terms.iter().sum::<f32>()).exp()) - 1.0
            }
            Activation::Gaussian => |terms| (-(2.5 * terms.iter().sum::<f32>()).powi(2)).exp(),
            Activation::Sine => |terms| (2.0 * terms.iter().sum::<f32>()).sin(),
            other => unreachable!("the benchmark genome has no {other:?}"),
        };
        let is_output = genome.shape().output_ids().contains(&node.id);
        let role = if is_output { NodeType::Output } else { NodeType::Vertex };
        let operation = Op::Fn(node.activation.name(), Arity::Any, function);
        places.insert(node.id, graph.insert(role, operation));
    }
    for link in genome.links() {
        let edge = graph.insert(NodeType::Edge, Op::weight_with(link.weight));
        graph.attach(places[&link.from], edge).attach(edge, places[&link.to]);
    }
    graph
}

fn compare_areas() -> Outcome<bool> {
    let breeder = Breeder::new(Shape { inputs: 3, outputs: 3 }, Settings::default())?;
    let (judge, mut rng) = (Judge::default(), Seed(1).rng());
    let hulls = std::iter::repeat_with(|| judge.grow(&breeder.create_with_hidden(6, &mut rng)));
    let hulls: Vec<Hull> = hulls.filter(|hull| judge.assess(hull).feasible).take(50).collect();
    for hull in &hulls {
        let (ours, [mirrored, _, _, contained]) =
            (judge.assess(hull), clipped_areas(hull.points()));
        let area = ours.area.ok_or("a feasible hull has an area")?;
        agree("i_overlay", mirrored / (2.0 * area - mirrored) - ours.scores["symmetry"])?;
        agree("i_overlay", contained / area - ours.scores["containment"])?;
    }
    let [ours, theirs] = medians(|| {
        let ours =
            rate(hulls.len(), || hulls.iter().for_each(|it| _ = black_box(judge.assess(it))));
        let theirs = rate(hulls.len(), || {
            hulls.iter().for_each(|it| _ = black_box(clipped_areas(it.points())))
        });
        Ok([ours, theirs])
    })?;
    println!(
        "Hulls a second: we check every constraint and find 12 overlaps; i_overlay finds 4 of them"
    );
    println!("  {:<20}{ours:>13.0}", "Ludoforge");
    Ok(report("i_overlay", theirs, ours, 1.0))
}

/// The overlaps with the mirror image, the lower half, the middle third and the triangle.
fn clipped_areas(points: &[Point]) -> [f64; 4] {
    let ends = |axis: usize| {
        points
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), p| (low.min(p[axis]), high.max(p[axis])))
    };
    let ((left, right), (bottom, top)) = (ends(0), ends(1));
    let (third, waist) = ((right - left) / 3.0, (bottom + top) / 2.0);
    let cutters: [Vec<Point>; 4] = [
        points.iter().map(|&[x, y]| [left + right - x, y]).collect(),
        vec![[left, bottom], [right, bottom], [right, waist], [left, waist]],
        vec![
            [left + third, bottom],
            [right - third, bottom],
            [right - third, top],
            [left + third, top],
        ],
        vec![[left, bottom], [right, bottom], [(left + right) / 2.0, top]],
    ];
    let outline = points.to_vec();
    cutters.map(|cutter| {
        let pieces = outline.overlay(&cutter, OverlayRule::Intersect, FillRule::EvenOdd);
        let edges =
            pieces.iter().flatten().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        edges.map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum::<f64>().abs() / 2.0
    })
}

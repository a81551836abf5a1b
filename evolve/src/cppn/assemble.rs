//! Builds a genome from parts that nobody has checked.

use std::collections::BTreeMap;

use super::{Genome, Link, MAX_ID, MAX_LINKS, MAX_NODES, MAX_WEIGHT, Node, Shape};
use crate::Defect;

impl Genome {
    /// A genome with these outputs and hidden nodes, which may come in any order.
    pub fn from_parts(shape: Shape, nodes: &[Node], links: &[Link]) -> Result<Self, Defect> {
        check_size(shape, nodes.len(), links.len())?;
        let indexes = index_nodes(shape, nodes)?;
        let feeders = find_feeders(shape, &indexes, links)?;
        let order = evaluation_order(&feeders).map_err(|link| {
            let Link { from, to, .. } = links[link];
            let problem = format!("the link from {from} to {to} closes a cycle; remove it");
            Defect::new(format!("links[{link}]"), problem)
        })?;

        let nodes: Vec<Node> = order.into_iter().map(|index| nodes[index]).collect();
        let ids = (0..shape.inputs.into()).chain(nodes.iter().map(|node| node.id));
        let slots: BTreeMap<u64, u16> = ids.zip(0..).collect();

        let mut genome = Self { shape, nodes, genes: Vec::new() };

        let gene = |link: &Link| genome.gene(slots[&link.from], slots[&link.to], link.weight);
        let mut genes: Vec<_> = links.iter().map(gene).enumerate().collect();
        genes.sort_by_key(|(_, gene)| gene.marking);
        if let Some(pair) = genes.windows(2).find(|pair| pair[0].1.marking == pair[1].1.marking) {
            let problem = format!("joins the same nodes as links[{}]; keep one", pair[0].0);
            return Err(Defect::new(format!("links[{}]", pair[1].0), problem));
        }

        genome.genes = genes.into_iter().map(|(_, gene)| gene).collect();
        Ok(genome)
    }
}

pub(super) fn check_size(shape: Shape, nodes: usize, links: usize) -> Result<(), Defect> {
    shape.check()?;
    let most_nodes = MAX_NODES - usize::from(shape.inputs);
    for (key, count, most) in [("nodes", nodes, most_nodes), ("links", links, MAX_LINKS)] {
        if count > most {
            return Err(Defect::new(key, format!("there are {count}; use at most {most}")));
        }
    }
    Ok(())
}

fn index_nodes(shape: Shape, nodes: &[Node]) -> Result<BTreeMap<u64, usize>, Defect> {
    let mut indexes = BTreeMap::new();
    for (index, node) in nodes.iter().enumerate() {
        let key = format_args!("nodes[{index}].id");
        Defect::unless_within(key, node.id, shape.inputs.into()..=MAX_ID)?;
        if let Some(first) = indexes.insert(node.id, index) {
            let problem = format!("nodes[{first}] has the same id; give each node its own");
            return Err(Defect::new(key.to_string(), problem));
        }
    }
    match shape.output_ids().find(|id| !indexes.contains_key(id)) {
        Some(id) => {
            Err(Defect::new("nodes", format!("the output with id {id} is missing; add it")))
        }
        None => Ok(indexes),
    }
}

/// A node that feeds another, and the link by which it does.
#[derive(Clone, Copy)]
struct Feeder {
    node: usize,
    link: usize,
}

fn find_feeders(
    shape: Shape,
    indexes: &BTreeMap<u64, usize>,
    links: &[Link],
) -> Result<Vec<Vec<Feeder>>, Defect> {
    let mut feeders = vec![Vec::new(); indexes.len()];
    for (link, &Link { from, to, weight }) in links.iter().enumerate() {
        let key = format_args!("links[{link}].weight");
        Defect::unless_within(key, weight, -MAX_WEIGHT..=MAX_WEIGHT)?;
        let find = |end: &str, id: u64| {
            indexes.get(&id).copied().ok_or_else(|| {
                let problem = match id < shape.inputs.into() {
                    true => format!("{id} is an input, so a link into it could make a cycle"),
                    false => format!("no node has the id {id}"),
                };
                Defect::new(format!("links[{link}].{end}"), problem + "; use an id from `nodes`")
            })
        };
        let target = find("to", to)?;
        if from >= shape.inputs.into() {
            feeders[target].push(Feeder { node: find("from", from)?, link });
        }
    }
    Ok(feeders)
}

/// Puts each node after its feeders, and leaves a list that is so already as it is. The error is a
/// link that lies on a cycle.
fn evaluation_order(feeders: &[Vec<Feeder>]) -> Result<Vec<usize>, usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Unseen,
        Open,
        Placed,
    }

    let mut visits = vec![Visit::Unseen; feeders.len()];
    let mut order = Vec::with_capacity(feeders.len());
    for root in 0..feeders.len() {
        if visits[root] == Visit::Placed {
            continue;
        }
        let mut path = vec![(root, feeders[root].iter())];
        while let Some((node, rest)) = path.last_mut() {
            visits[*node] = Visit::Open;
            match rest.find(|feeder| visits[feeder.node] != Visit::Placed) {
                Some(feeder) if visits[feeder.node] == Visit::Open => return Err(feeder.link),
                Some(feeder) => path.push((feeder.node, feeders[feeder.node].iter())),
                None => {
                    visits[*node] = Visit::Placed;
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }

    Ok(order)
}

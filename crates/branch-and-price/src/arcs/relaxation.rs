//! The LP of the arc formulation: each node's degree, and cuts, over some of the edges.

use std::rc::Rc;

use base::{Node, TERMINAL, WorkBudget};
use lp::{Bounds, Lp};
use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use super::cuts::EdgeCut;
use super::edges::{Edge, Edges};
use crate::master::INTEGRALITY;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Slack,
    Paths,
    Edge(Edge),
}

#[derive(Clone)]
pub struct Relaxation {
    pub lp: Lp,
    edges: Rc<Edges>,
    roles: Vec<Role>,
    cuts: Vec<Rc<EdgeCut>>,
    pub is_single_path: bool,
}

impl Relaxation {
    pub fn new(edges: &Rc<Edges>, (fewest, most): (usize, usize)) -> Self {
        let (mut lp, (degree, sides)) = (Lp::default(), if edges.is_symmetric { (2.0, 1) } else { (1.0, 2) });
        let limit = |row: usize| if row % edges.nodes == TERMINAL { (0.0, 0.0) } else { (degree, degree) };
        lp.add_rows(&(0..sides * edges.nodes).map(limit).collect::<Vec<_>>(), |_| Vec::new());
        lp.add_column(
            edges.path_cost(),
            (fewest as f64, most as f64),
            (0..sides).map(|side| (side * edges.nodes, -degree)),
        );
        let roles = [vec![Role::Slack; lp.rows()], vec![Role::Paths]].concat();
        Self { lp, edges: Rc::clone(edges), roles, cuts: Vec::new(), is_single_path: most == 1 && edges.nodes > 2 }
    }

    fn first_cut(&self) -> usize {
        self.lp.rows() - self.cuts.len()
    }

    /// Roughly the bytes of a copy.
    pub fn size(&self) -> usize {
        12 * self.lp.entries() + 80 * self.roles.len() + 400 * self.lp.rows()
    }

    fn most_of(&self, (tail, _): Edge) -> f64 {
        if self.edges.is_symmetric && tail == TERMINAL && !self.is_single_path { 2.0 } else { 1.0 }
    }

    pub fn add_edges(&mut self, edges: impl IntoIterator<Item = Edge>, budget: &WorkBudget) {
        for (edge, cost) in
            edges.into_iter().filter_map(|edge| Some((edge, self.edges.cost(edge)?))).collect::<Vec<_>>()
        {
            let cuts = (self.first_cut()..).zip(&self.cuts).map(|(row, cut)| (row, cut.coefficient(edge)));
            let entries = self.edges.rows(edge).map(|row| (row, 1.0)).into_iter().chain(cuts.filter(|it| it.1 != 0.0));
            self.lp.add_column(cost, (0.0, self.most_of(edge)), entries);
            self.roles.push(Role::Edge(edge));
            budget.count(100 + 5 * self.cuts.len());
        }
    }

    pub fn add_cuts(&mut self, cuts: Vec<EdgeCut>, budget: &WorkBudget) {
        let limits: Vec<Bounds> = cuts.iter().map(|cut| (cut.least, f64::INFINITY)).collect();
        self.lp.add_rows(&limits, |variable| match self.roles[variable] {
            Role::Edge(edge) => {
                cuts.iter().map(|cut| cut.coefficient(edge)).enumerate().filter(|it| it.1 != 0.0).collect()
            }
            _ => Vec::new(),
        });
        budget.count((40 + 5 * cuts.len()) * self.roles.len());
        self.roles.extend(cuts.iter().map(|_| Role::Slack));
        self.cuts.extend(cuts.into_iter().map(Rc::new));
    }

    /// Drops the cuts that have room to spare, and the edges that cannot be used without adding `gap` to the bound.
    pub fn shed(&mut self, gap: f64) {
        let is_barred = |variable: usize| {
            let is_unused = !self.lp.is_basic(variable) && self.lp.value(variable) == 0.0;
            is_unused && (self.lp.reduced_cost(variable) > gap || self.lp.bounds(variable).1 == 0.0)
        };
        let mut dropped: Vec<bool> = self
            .roles
            .iter()
            .enumerate()
            .map(|(variable, role)| matches!(role, Role::Edge(_)) && is_barred(variable))
            .collect();
        let mut slacks = (self.first_cut()..self.lp.rows()).map(|row| self.lp.slack(row));
        self.cuts.retain(|cut| {
            slacks.next().is_some_and(|slack| {
                dropped[slack] = self.lp.is_basic(slack) && self.lp.value(slack) > cut.least + INTEGRALITY;
                !dropped[slack]
            })
        });
        self.lp.remove(&dropped);
        let mut dropped = dropped.iter();
        self.roles.retain(|_| dropped.next() == Some(&false));
    }

    /// The edges in use, with their values.
    pub fn solution(&self) -> Vec<(Edge, f64)> {
        let values = self.roles.iter().enumerate().filter_map(|(variable, role)| match role {
            &Role::Edge(edge) => Some((edge, self.lp.value(variable))),
            _ => None,
        });
        values.filter(|&(_, value)| value > INTEGRALITY).collect()
    }

    /// The number of paths if that is fractional, and else the edges that are.
    pub fn fractional_variables(&self) -> Vec<usize> {
        let is_fractional =
            |&variable: &usize| (self.lp.value(variable) - self.lp.value(variable).round()).abs() > INTEGRALITY;
        let all = (0..self.roles.len()).filter(|&variable| self.roles[variable] != Role::Slack).filter(is_fractional);
        all.clone()
            .find(|&variable| self.roles[variable] == Role::Paths)
            .map_or_else(|| all.collect(), |paths| vec![paths])
    }

    /// Each edge that the LP lacks and whose reduced cost is below `ceiling`, with that cost, lowest first.
    pub async fn price(&self, ceiling: f64, budget: &WorkBudget) -> Vec<(f64, Edge)> {
        let (duals, nodes) = (self.lp.duals(), self.edges.nodes);
        let present: FxHashSet<Edge> =
            self.roles.iter().filter_map(|role| if let &Role::Edge(edge) = role { Some(edge) } else { None }).collect();
        let cuts: Vec<_> = self.cuts.iter().zip(&duals[self.first_cut()..]).filter(|(_, dual)| **dual != 0.0).collect();
        // What the cuts around a node can give an edge at it, at the most.
        let around =
            |node: Node| cuts.iter().filter(|(cut, _)| cut.inside[node]).map(|(_, dual)| dual.abs()).sum::<f64>();
        let (around, mut found): (Vec<f64>, _) = ((0..nodes).map(around).collect(), Vec::new());
        for tail in 0..nodes {
            let mut work = 15 * nodes;
            for (edge, cost) in (0..nodes).filter_map(|head| Some(((tail, head), self.edges.cost((tail, head))?))) {
                let cost = cost - self.edges.rows(edge).iter().map(|&row| duals[row]).sum::<f64>();
                if cost - around[edge.0] - around[edge.1] < ceiling && !present.contains(&edge) {
                    let cost = cost - cuts.iter().map(|(cut, dual)| cut.coefficient(edge) * *dual).sum::<f64>();
                    found.extend((cost < ceiling).then_some((cost, edge)));
                    work += 20 + 4 * cuts.len();
                }
            }
            budget.spend(work).await;
        }
        found.sort_by_cached_key(|it| OrderedFloat(it.0));
        found
    }
}

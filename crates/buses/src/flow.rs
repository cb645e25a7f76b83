//! The cheapest of the largest flows, by the primal-dual method: shortest paths, and then all flow that they allow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Arc {
    head: usize,
    room: usize,
    cost: i64,
}

/// The reverse of arc `k` is arc `k ^ 1`.
pub struct Flow {
    arcs: Vec<Arc>,
    leaving: Vec<Vec<usize>>,
    potentials: Vec<i64>,
}

impl Flow {
    pub fn new(nodes: usize) -> Self {
        Self { arcs: Vec::new(), leaving: vec![Vec::new(); nodes], potentials: vec![0; nodes] }
    }

    /// The cost must not be negative. Returns the arc's number.
    pub fn add(&mut self, tail: usize, head: usize, capacity: usize, cost: i64) -> usize {
        let number = self.arcs.len();
        self.arcs.extend([Arc { head, room: capacity, cost }, Arc { head: tail, room: 0, cost: -cost }]);
        self.leaving[tail].push(number);
        self.leaving[head].push(number + 1);
        number
    }

    pub fn on(&self, arc: usize) -> usize {
        self.arcs[arc ^ 1].room
    }

    pub fn maximise(&mut self, source: usize, sink: usize) {
        while self.reprice(source, sink) {
            let free = self.free_arcs();
            while self.augment(&free, source, sink) {}
        }
    }

    /// Changes to the flow that `second_cost` of an arc's number makes cheapest, among those as large and as cheap as this
    /// one. They differ only on the arcs that the potentials make free.
    pub fn break_ties(&mut self, second_cost: impl Fn(usize) -> i64) {
        let nodes = self.leaving.len();
        let (mut among_free, mut surpluses, mut twins) = (Self::new(nodes + 2), vec![0; nodes], Vec::new());
        for number in (0..self.arcs.len()).step_by(2) {
            let (tail, arc, flow) = (self.arcs[number ^ 1].head, &self.arcs[number], self.on(number));
            if self.reduced_cost(tail, arc) == 0 {
                surpluses[tail] += flow as isize;
                surpluses[arc.head] -= flow as isize;
                twins.push((number, among_free.add(tail, arc.head, arc.room + flow, second_cost(number))));
            }
        }
        for (node, surplus) in surpluses.into_iter().enumerate() {
            let [tail, head] = if surplus > 0 { [nodes, node] } else { [node, nodes + 1] };
            among_free.add(tail, head, surplus.unsigned_abs(), 0);
        }
        among_free.maximise(nodes, nodes + 1);
        for (number, twin) in twins {
            (self.arcs[number].room, self.arcs[number ^ 1].room) = (among_free.arcs[twin].room, among_free.on(twin));
        }
    }

    fn reduced_cost(&self, tail: usize, arc: &Arc) -> i64 {
        arc.cost + self.potentials[tail] - self.potentials[arc.head]
    }

    /// By their tails, the arcs without a reduced cost. They are few among all.
    fn free_arcs(&self) -> Vec<Vec<usize>> {
        let mut free = vec![Vec::new(); self.leaving.len()];
        for (pair, [forth, back]) in self.arcs.as_chunks().0.iter().enumerate() {
            if self.reduced_cost(back.head, forth) == 0 {
                free[back.head].push(2 * pair);
                free[forth.head].push(2 * pair + 1);
            }
        }
        free
    }

    /// Makes the shortest paths free. False if the sink is out of reach.
    fn reprice(&mut self, source: usize, sink: usize) -> bool {
        let (mut distances, mut open) = (vec![i64::MAX; self.leaving.len()], BinaryHeap::from([Reverse((0, source))]));
        distances[source] = 0;
        while let Some(Reverse((distance, node))) = open.pop().filter(|it| it.0.1 != sink) {
            if distance > distances[node] {
                continue;
            }
            for arc in self.leaving[node].iter().map(|&arc| &self.arcs[arc]).filter(|arc| arc.room > 0) {
                let onward = distance + self.reduced_cost(node, arc);
                if onward < distances[arc.head] {
                    distances[arc.head] = onward;
                    open.push(Reverse((onward, arc.head)));
                }
            }
        }
        let farthest = Some(distances[sink]).filter(|&distance| distance < i64::MAX).unwrap_or_default();
        self.potentials
            .iter_mut()
            .zip(&distances)
            .for_each(|(potential, &distance)| *potential += distance.min(farthest));
        distances[sink] < i64::MAX
    }

    /// Sends a unit along each free path that one depth-first search finds. False if there is none.
    fn augment(&mut self, free: &[Vec<usize>], source: usize, sink: usize) -> bool {
        let (mut tried, mut is_on_path) = (vec![0; self.leaving.len()], vec![false; self.leaving.len()]);
        let (mut path, mut has_sent) = (Vec::<usize>::new(), false);
        loop {
            let node = path.last().map_or(source, |&arc| self.arcs[arc].head);
            is_on_path[node] = true;
            if node == sink {
                for arc in path.drain(..) {
                    (self.arcs[arc].room, self.arcs[arc ^ 1].room) =
                        (self.arcs[arc].room - 1, self.arcs[arc ^ 1].room + 1);
                    is_on_path[self.arcs[arc].head] = false;
                }
                has_sent = true;
            } else if let Some(&number) = free[node].get(tried[node]) {
                let arc = &self.arcs[number];
                let is_open = !is_on_path[arc.head] && (arc.head == sink || tried[arc.head] < free[arc.head].len());
                match arc.room > 0 && is_open {
                    true => path.push(number),
                    false => tried[node] += 1,
                }
            } else if path.pop().is_some() {
                is_on_path[node] = false;
            } else {
                return has_sent;
            }
        }
    }
}

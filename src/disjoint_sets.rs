//! Union–find with path halving (Tarjan and van Leeuwen, 1984).

/// Disjoint sets of numbers. Each is known by its least member, so no order of the joins shows in the result.
pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    /// Each number below `count` in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// Adds a set of one new number.
    pub fn add(&mut self) -> usize {
        self.0.push(self.0.len() as u32);
        self.0.len() - 1
    }

    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// Gives the least member of the joined set.
    #[inline]
    pub fn join(&mut self, one: usize, other: usize) -> usize {
        let (one, other) = (self.find(one), self.find(other));
        self.0[one.max(other)] = one.min(other) as u32;
        one.min(other)
    }

    /// The set of each number.
    pub fn labels(&mut self) -> Vec<usize> {
        (0..self.0.len()).map(|member| self.find(member)).collect()
    }
}

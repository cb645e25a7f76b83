//! What every layer shares: whole-number quantities, paths, counted work, and random choices that repeat on any machine.

mod bits;
mod path;
mod pruning;
mod quantity;
mod random;
mod work;

pub use bits::{ones, ones_of};
pub use path::{Node, Path, TERMINAL, legs};
pub use pruning::Pruning;
pub use quantity::{Cost, Load, Time};
pub use random::PortableRng;
pub use work::{MILLISECOND, Task, Work, WorkBudget, finish, resume, until};

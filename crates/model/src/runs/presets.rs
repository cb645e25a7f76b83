//! Starting points for an agency's rules.

use super::work_rules::{BreakClock, DutyType, VERSION, WorkRules};

const HOUR: u32 = 60;
const NO_FORCE: &str = "A starting point without legal force.";

impl WorkRules {
    pub const NAMES: [&str; 4] = ["us", "eu", "eu-long", "gb"];

    /// The starting point `us`, `eu`, `eu-long` or `gb`. None has any legal force.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "us" => Some(Self::us()),
            "eu" => Some(Self::eu()),
            "eu-long" => Some(Self::eu_long()),
            "gb" => Some(Self::gb()),
            _ => None,
        }
    }

    fn us() -> Self {
        let straight = DutyType {
            name: "straight".to_owned(),
            max_pieces: 2,
            max_work: 10 * HOUR,
            max_spread: 10 * HOUR,
            fixed_cost: 3 * HOUR,
            guarantee: 8 * HOUR,
            overtime_after: 8 * HOUR,
            overtime_percent: 50,
            ..DutyType::default()
        };
        let split = DutyType {
            name: "split".to_owned(),
            max_pieces: 3,
            max_splits: 1,
            max_spread: 13 * HOUR,
            spread_premium_after: 10 * HOUR,
            spread_premium_percent: 50,
            split_penalty: 30,
            ..straight.clone()
        };
        let short = DutyType {
            name: "short".to_owned(),
            max_pieces: 1,
            max_work: 6 * HOUR,
            max_spread: 6 * HOUR,
            guarantee: 4 * HOUR,
            ..straight.clone()
        };
        Self {
            work_rules_version: VERSION,
            source: format!(
                "{NO_FORCE} Driving follows 49 CFR 395.5. Types, pay and the meal break are like those of US transit contracts."
            ),
            sign_on: 10,
            sign_off: 5,
            change_buffer: 10,
            change_penalty: 15,
            split_from: HOUR,
            unpaid_from: 30,
            max_driving: 10 * HOUR,
            driving_break: None,
            work_break: Some(clock(6 * HOUR, &[&[30], &[15, 15]])),
            break_places: Vec::new(),
            types: vec![straight, split, short],
        }
    }

    fn eu() -> Self {
        let mut rules = Self {
            source: format!(
                "{NO_FORCE} Breaks follow Germany's FPersV §1(3) and ArbZG §4, for lines of up to 50 km. \
                 On longer lines, Regulation 561/2006 asks for 45 min, or 15 and then 30."
            ),
            max_driving: 9 * HOUR,
            driving_break: Some(clock(270, &[&[30], &[20, 20], &[15, 15, 15]])),
            ..Self::european()
        };
        // Past nine hours, a longer break would be due.
        rules.types.iter_mut().for_each(|own| own.max_work = own.max_work.min(9 * HOUR));
        rules
    }

    fn eu_long() -> Self {
        Self {
            source: format!(
                "{NO_FORCE} Breaks follow Regulation 561/2006, for lines of over 50 km, and Germany's ArbZG §4."
            ),
            driving_break: Some(clock(270, &[&[45], &[15, 30]])),
            ..Self::eu()
        }
    }

    /// There, driving is all time at the controls, even while the bus stands. So the limit is also put on work, in
    /// which short layovers count.
    fn gb() -> Self {
        Self {
            source: format!(
                "{NO_FORCE} Driving and its break follow Great Britain's domestic drivers' hours rules. Those count all time at \
                 the controls, so all work but a break of 30 min counts toward the 5.5 hours here."
            ),
            driving_break: Some(clock(330, &[&[30]])),
            work_break: Some(clock(330, &[&[30]])),
            ..Self::european()
        }
    }

    /// A meal may be longer, and goes unpaid.
    fn european() -> Self {
        let mut rules = Self { split_from: 90, ..Self::us() };
        for own in rules.types.iter_mut().filter(|own| own.max_pieces > 1) {
            (own.guarantee, own.max_unpaid, own.max_spread) = (7 * HOUR, 30, own.max_spread.max(630));
        }
        rules
    }
}

impl Default for WorkRules {
    fn default() -> Self {
        Self::us()
    }
}

fn clock(after: u32, patterns: &[&[u32]]) -> BreakClock {
    BreakClock { after, patterns: patterns.iter().map(|parts| parts.to_vec()).collect(), layovers_count: true }
}

//! The checker rejects each kind of broken rule, and accepts each rule met exactly.
#![cfg(test)]

use solver_core::{Instance, ReadOptions, Rules};

fn check(file: &str, options: &ReadOptions, plan: &str) -> Result<f64, String> {
    let plan: Vec<Vec<String>> =
        plan.split('|').map(|ids| ids.split_whitespace().map(str::to_owned).collect()).collect();
    let instance = Instance::read(file.as_bytes(), options).unwrap();
    instance.check(&plan).map(|checked| checked.cost).map_err(|broken| broken.to_string())
}

#[test]
fn each_broken_routing_rule_is_named() {
    let file = "VEHICLE\n2 10\nCUSTOMER\n0 0 0 0 0 40 0\n1 3 4 5 0 5 1\n2 6 8 5 0 30 2\n3 0 9 6 20 31 1\n";
    let check = |plan| check(file, &ReadOptions::default(), plan);
    assert_eq!(check("1 2 | | 3"), Ok(38.0));
    for (plan, message) in [
        ("1 2", "customer 3 is in no route"),
        ("1 2 | 3 3", "customer 3 is served 2 times"),
        ("1 2 | 3 4", "there is no customer 4"),
        ("0 1 2 | 3", "there is no customer 0"),
        ("1 | 2 | 3", "the plan needs 3 vehicles, and the limit is 2"),
        ("2 1 | 3", "route 1: it reaches customer 1 at 17, which closes at 5"),
        ("1 3 | 2", "route 1: it carries 11, and the capacity is 10"),
    ] {
        assert!(check(plan).unwrap_err().contains(message), "{plan}: {:?}", check(plan));
    }
    let early_closing = self::check(&file.replace("0 40 0", "0 29 0"), &ReadOptions::default(), "1 2 | 3");
    assert_eq!(early_closing, Err("route 2: it reaches the depot at 30, which closes at 29".to_owned()));
}

#[test]
fn each_duty_rule_holds_at_its_limit_and_breaks_one_minute_past_it() {
    let file = "id,start,end\na,100,200\nb,203,300\nc,330,400\n";
    let mut tight = Rules::PAPER;
    (tight.max_driving, tight.max_continuous_driving, tight.max_trips) = (267, 197, Some(3));
    (tight.min_working, tight.max_working) = (325, 325);
    let check = |change: fn(&mut Rules), plan: &str| {
        let mut options = ReadOptions::default();
        change(options.rules.insert(tight));
        check(file, &options, plan)
    };
    assert_eq!(check(|_| (), "a b c"), Ok(1440.0 + 325.0));
    assert!(check(|_| (), "b a c").unwrap_err().contains("trip a starts before trip b has ended"));
    type Change = fn(&mut Rules);
    let cases: [(Change, &str); 7] = [
        (|rules| rules.max_driving -= 1, "it has 267 min of driving, and the most is 266"),
        (|rules| rules.max_continuous_driving -= 1, "it has 197 min of driving without a break, and the most is 196"),
        (|rules| rules.min_break += 1, "it has 267 min of driving without a break, and the most is 197"),
        (|rules| rules.min_gap += 1, "the gap from trip a to trip b is 3 min, and the least is 4"),
        (|rules| rules.sign_on += 1, "it has 326 min of working time, and the most is 325"),
        (|rules| rules.sign_off -= 1, "it has 324 min of working time, and the least is 325"),
        (|rules| rules.max_trips = Some(2), "it has 3 trips, and the most is 2"),
    ];
    for (change, message) in cases {
        assert_eq!(check(change, "a b c"), Err(format!("duty 1: {message}")));
    }
}

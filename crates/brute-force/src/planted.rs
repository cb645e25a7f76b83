//! Instances that are made around a plan, so that one is known to exist, and that leave it no slack.

use base::{Load, Time};
use fastrand::Rng;
use model::Instance;
use model::routing::{
    Break, Breaks, Fleet, Loads, Matrix, Reload, RoutingParts, Stop, TICKS, Travel, VehicleType, Window,
};

const SERVICE: i64 = 5;
const RELOAD: i64 = 15;
const BREAK: i64 = 30;
const CAPACITY: i64 = 100;

/// Each of the `vans` makes `trips` full trips of three to six stops without waiting, with a break after the first. A stop's window
/// reaches `leeway` to either side of its time in that plan, and the day ends with the last van's.
pub fn planted(seed: u64, (vans, trips): (usize, usize), leeway: i64) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let (mut stops, mut rests, mut day) = (vec![Stop { id: "depot".to_owned(), ..Stop::default() }], Vec::new(), 0);
    let minutes = |from: &Stop, to: &Stop| from.straight_line(to).ceil() as i64;
    for _ in 0..vans {
        let mut now = 0;
        for trip in 0..trips {
            let (mut at, mut room) = (0, CAPACITY);
            for left in (0..random.i64(3..=6)).rev() {
                let demand = if left == 0 { room } else { random.i64(1..=2 * room / (left + 2)) };
                let mut near = |centre: f64| (centre + f64::from(random.i32(-12..=12))).clamp(-20.0, 20.0);
                let mut stop =
                    Stop { id: stops.len().to_string(), x: near(stops[at].x), y: near(stops[at].y), ..Stop::default() };
                now += minutes(&stops[at], &stop);
                (stop.opens, stop.closes) = (Time((now - leeway).max(0) * TICKS), Time((now + leeway) * TICKS));
                (stop.demands, stop.service) = (Loads::only(Load(demand * TICKS)), Time(SERVICE * TICKS));
                (at, now, room) = (stops.len(), now + SERVICE, room - demand);
                stops.push(stop);
            }
            if trip == 0 {
                rests.push(Time(now * TICKS));
                now += BREAK;
            }
            now += minutes(&stops[at], &stops[0]);
            day = day.max(now);
            now += RELOAD;
        }
    }
    stops[0].closes = Time(day * TICKS);
    rests.sort_unstable();
    let pause = Break::new(Time(BREAK * TICKS), vec![Window { earliest: rests[0], latest: rests[vans - 1] }]);
    let van = VehicleType {
        capacities: Loads::up_to(Load(CAPACITY * TICKS)),
        reload: Some(Reload { time: Some(Time(RELOAD * TICKS)), ..Reload::default() }),
        breaks: Breaks::InWindows { breaks: vec![pause], may_be_off_duty: false },
        ..VehicleType::default()
    };
    let matrix = Matrix::from_fn(stops.len(), |from, to| minutes(&stops[from], &stops[to]) * TICKS);
    let parts = RoutingParts::new(stops, Fleet::uniform(van, Some(vans)), Travel::given(matrix, None));
    parts.build().expect("its figures are small").into()
}

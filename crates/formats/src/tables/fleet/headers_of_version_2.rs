//! What a fleet's columns mean in a project of version 2. Its plan was made for this reading, so it never changes.

use super::super::columns::{FleetField, Site};
use super::super::profile::{Content, Profile};
use super::super::words::tokens;

/// Stems, of which a word of the header must begin with one. A leading `=` asks for the whole word.
const MONEY: &str = "cost =rate price =fee charge kost coût cout prix precio custo =eur =usd =gbp =chf € $ £ fixkost tagessatz =pence =cents";
const PERIOD: &str = "month week =year annual =pa monat woche jahr purchase";
const DISTANCE: &str = "=km kilomet =mi mile distance =m meter metre variable";
const TIME: &str = "=h =hr =hrs hour stund heure hora =uur =min =mins minut time zeit duration dauer durée duraci shift schicht arbeitszeit";
const MOST: &str = "max longest limit höchst duration dauer durée duraci length";
const CAPACITY: &str = "capaci kapazit payload =load nutzlast zuladung laadvermogen carries weight gewicht volum pallet palett \
    parcel crate =boxes =kg tonne =t =m3 =lb =lbs stellpl tank tray =cage =cages litre liter utile";
const COUNT: &str =
    "count =number quantit =qty =many availab anzahl aantal nombre cantidad stück =units =vehicles =vans";
const END: &str = "=end =ends ende finish return =to =until =till close latest destination ziel =bis =fin =back rückkehr =einde \
    schichtende arbeitsende eindtijd retour";
const START: &str =
    "start begin =from open earliest depart leave =von =ab début inicio origin schichtbeginn arbeitsbeginn départ";
const PLACE: &str =
    "depot dépôt depósito base home garage yard warehouse =hub =site location standort lager branch position";
const SKILLS: &str = "skill equipment feature =tags capabilit =has ausstattung merkmal";
const NAME: &str = "name vehic véhic vehíc =type =typ =id =reg registration plate kennzeichen fahrzeug voertuig =van truck =no =nr \
    =class category =kind model kenteken tanker driver fahrer chauffeur technician techniker engineer courier rider";
const BREAK: &str = "=break =breaks pause lunch mittagspause =rest";
/// A time with one of these is no limit on the route.
const AT_THE_DEPOT: &str = "loading unloading ladezeit beladezeit entladezeit turnaround rüstzeit =service";
const HOURLY: &str = "=h =hr hour stund heure hora =uur";
const ABSENT: &str = "=out =off workshop =vor repair broken unavailab werkstatt defekt außer";
/// A header with one of these, and the word for a number, names one vehicle.
const IDENTITY: &str = "=vehicle =reg registration plate =fleet =van =truck =id";

fn says_yes_or_no(cell: &str) -> Option<bool> {
    let word = cell.trim().to_lowercase();
    let is_among = |words: &str| words.split(' ').any(|it| it == word);
    (is_among("yes y x true ja j wahr oui sí si sim ✓ ✔").then_some(true))
        .or((is_among("no n false nein falsch non nee não - –") || word.is_empty()).then_some(false))
}

/// `None` for a column that is not read.
pub fn meaning<'a>(header: &str, profile: &Profile, mut cells: impl Iterator<Item = &'a str>) -> Option<FleetField> {
    let signs = header.matches(['€', '$', '£']).map(str::to_owned);
    let lower = header.to_lowercase();
    let words: Vec<String> =
        lower.split(|it: char| !it.is_alphanumeric()).map(str::to_owned).chain(tokens(header)).chain(signs).collect();
    let says = |stems: &str| {
        let fits =
            |stem: &str, word: &String| stem.strip_prefix('=').map_or(word.starts_with(stem), |whole| word == whole);
        stems.split_whitespace().any(|stem| words.iter().any(|word| fits(stem, word)))
    };
    let is_flag = !profile.is_empty() && cells.all(|cell| says_yes_or_no(cell).is_some());
    let is_clock = profile.has_some(&[Content::Clock]) || (profile.holds(&[Content::Number]) && says(TIME));
    let (is_end, is_home) = (says(END), says("=home wohn") && !says("depot base"));
    let site = [(is_home, Site::Home), (is_end, Site::End)].into_iter().find(|it| it.0).map_or(Site::Start, |it| it.1);
    Some(match () {
        _ if says(MONEY) && says(DISTANCE) => FleetField::DistanceCost,
        _ if says("overtime überstund") && says("=after =nach =ab threshold") => FleetField::OvertimeAfter,
        _ if says("overtime überstund") => {
            Some(FleetField::OvertimeCost).filter(|_| says(MONEY) || says("=per =pro"))?
        }
        _ if (says(MONEY) || says("wage =pay lohn")) && says(HOURLY) || says("stundenlohn stundensatz") => {
            FleetField::HourlyCost
        }
        _ if says(BREAK) && says("=after =nach every") => FleetField::BreakAfter,
        _ if says(BREAK) && says("window fenster between zwischen") => FleetField::BreakWindow,
        _ if says(BREAK) && is_end => FleetField::BreakCloses,
        _ if says(BREAK) && says(START) => FleetField::BreakOpens,
        _ if says(BREAK) => Some(FleetField::Break).filter(|_| !is_flag && !says(MONEY))?,
        _ if says("reload nachlad refill") => {
            Some(FleetField::Reload).filter(|_| !says("max most =no number") && !says(PLACE))?
        }
        _ if says("max most limit höchst")
            && says("=stops =stopps =drops =jobs =visits =tasks =customers =deliveries") =>
        {
            FleetField::Limit(model::routing::RouteLimit::Stops)
        }
        _ if (says(MONEY) && !says("utile")) || profile.title.is("fixed") => {
            Some(FleetField::FixedCost).filter(|_| !says(TIME) && !says(PERIOD) && !says("stop drop overtime"))?
        }
        _ if says(AT_THE_DEPOT)
            && says(TIME)
            && !profile.has_some(&[Content::ClockRange])
            && !is_end
            && !says(START) =>
        {
            return None;
        }
        _ if says("=lat latitud breite =x") && !is_flag => FleetField::Coordinate { site, is_first: true },
        _ if says("=lon =lng =long longitud länge =y") && !is_flag && !says(TIME) => {
            FleetField::Coordinate { site, is_first: false }
        }
        _ if says(MOST) && says(TIME) => Some(FleetField::MaxDuration).filter(|_| !says("driv lenk"))?,
        _ if says("gross leer empty unladen gvw =zgg") => return None,
        _ if is_flag && is_home => Some(FleetField::GoesHome).filter(|_| !says(START))?,
        _ if is_flag && says(ABSENT) => FleetField::Absent,
        _ if says("=status zustand =état") || (says("availab verfügbar") && profile.is_all_text() && !is_flag) => {
            FleetField::Status
        }
        _ if is_flag && says("return rückkehr =round roundtrip") => FleetField::Returns,
        _ if is_flag && says("availab verfügbar active =service einsatz") => FleetField::Count,
        _ if is_flag => FleetField::HasSkill,
        _ if says(CAPACITY) && (!profile.is_all_text() || says("capaci")) => FleetField::Capacity,
        _ if profile.has_some(&[Content::ClockRange]) || (says(TIME) && !is_end && !says(START)) => {
            if profile.holds(&[Content::Number, Content::Duration]) {
                FleetField::MaxDuration
            } else {
                FleetField::Hours
            }
        }
        _ if is_clock && is_end => FleetField::Closes,
        _ if is_clock && says(START) => FleetField::Opens,
        _ if says(SKILLS) => FleetField::Skills,
        _ if is_end || says(START) || says(PLACE) || is_home => FleetField::Place(site),
        _ if says("=no =nr") && says("=of") => FleetField::Count,
        _ if says(COUNT) && !(says("=number") && says(IDENTITY)) && !profile.is_all_text() => FleetField::Count,
        _ if profile.title.is("count") || profile.title.is("number") => FleetField::Count,
        _ if says(NAME) && !says("phone =tel mobile mail") => FleetField::Name,
        _ => return None,
    })
}

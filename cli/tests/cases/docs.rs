//! The manual's examples run as they are written, on small files of the names that they use.

use super::*;

const ORDERS: &str =
    "Name,Latitude,Longitude,Demand (kg),Service (min)\nMill,51.38,12.40,300,10\nFarm,51.36,12.43,600,10\n";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The name of each page, and the language and text of each of its blocks.
fn pages() -> Vec<(String, Vec<(String, String)>)> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let page = |file: PathBuf| {
        let text = fs::read_to_string(&file).unwrap();
        let blocks = text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        let blocks = blocks.map(|(language, text)| (language.to_owned(), text.replace("\\\n", " ") + "\n"));
        (file.file_name().unwrap().to_string_lossy().into_owned(), blocks.collect())
    };
    files
        .filter(|file| file.extension().is_some_and(|it| it == "md"))
        .chain([root().join("README.md")])
        .map(page)
        .collect()
}

fn write_feed(file: &Path) {
    let tables = [
        ("calendar_dates.txt", "service_id,date,exception_type\nday,20300101,1\nday,20300107,1\n"),
        ("routes.txt", "route_id\n7\n"),
        ("stops.txt", "stop_id,stop_name,stop_lat,stop_lon\nhub,Hub,37.41,-79.14\nmill,Mill,37.43,-79.17\n"),
        ("trips.txt", "route_id,service_id,trip_id\n7,day,out\n7,day,back\n"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nout,6:00:00,6:00:00,hub,1\nout,6:30:00,6:30:00,mill,2\n\
            back,6:40:00,6:40:00,mill,1\nback,7:10:00,7:10:00,hub,2\n",
        ),
    ];
    let mut archive = zip::ZipWriter::new(fs::File::create(file).unwrap());
    for (name, text) in tables {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
}

fn files_for(page: &str) -> TempDir {
    let scratch =
        folder_of(&[("orders.csv", ORDERS), ("orders.xlsx", ORDERS), ("monday.csv", ORDERS), ("tuesday.csv", ORDERS)]);
    let (folder, templates) = (scratch.path(), Path::new("public/templates"));
    fs::create_dir_all(folder.join(templates)).unwrap();
    for name in ["stops.csv", "fleet.csv", "day.xlsx"] {
        fs::copy(root().join(templates).join(name), folder.join(templates).join(name)).unwrap();
    }
    write_feed(&folder.join("feed.zip"));
    if page == "streets.md" {
        fs::copy(cases().join("streets/w-plain.osm.pbf"), folder.join("town.osm.pbf")).unwrap();
        fs::copy(cases().join("streets/two.csv"), folder.join("orders.xlsx")).unwrap();
    }
    scratch
}

/// A script that builds or measures takes far too long, so only its name and its parts are looked up.
fn assert_script_exists(line: &str) {
    assert!(root().join(line.split(' ').next().unwrap()).is_file(), "{line}");
    let scripts =
        fs::read_dir(root().join("scripts")).unwrap().filter_map(|it| fs::read_to_string(it.unwrap().path()).ok());
    let (all, parts) = (scripts.collect::<String>(), line.split_once("--parts").unwrap_or_default().1);
    parts
        .split_whitespace()
        .for_each(|part| assert!(all.contains(&format!("def {}(", part.replace('-', "_"))), "{part}"));
}

#[test]
fn every_example_runs() {
    let mut commands = 0;
    for (page, blocks) in pages() {
        let scratch = files_for(&page);
        let mut run_line = |line: &str| {
            let (line, target) = line.split_once(" > ").unwrap_or((line, "output"));
            // A proof may take the whole default minute, and is not what is tested here.
            let limit = if line.starts_with("solve ") { " --time-limit 5" } else { "" };
            let output = colgen(scratch.path(), &format!("{line}{limit}"));
            assert!(output.status.success(), "{page}: {line}: {}", String::from_utf8_lossy(&output.stderr));
            fs::write(scratch.path().join(target), output.stdout).unwrap();
            commands += 1;
        };
        for (language, text) in blocks {
            let write = |name: &str, text: &str| fs::write(scratch.path().join(name), text).unwrap();
            match &language[..] {
                "sh" => {
                    for line in text.lines().map(|line| line.split(" #").next().unwrap().trim()) {
                        match line.strip_prefix("colgen ").or(line.strip_prefix("cargo run --release -- ")) {
                            Some(line) => run_line(line),
                            // The packages have tests of their own.
                            None if ["cargo install ", "pip install ", "npm install "]
                                .iter()
                                .any(|it| line.starts_with(it)) => {}
                            None => assert_script_exists(line),
                        }
                    }
                }
                "csv" => {
                    write("matrix.csv", &text);
                    write("places.csv", "name,demand\nDepot,0\nMill,1\nFarm,1\n");
                    run_line("solve places.csv --distances matrix.csv --capacity 9");
                }
                _ if language == "json" || text.starts_with("VEHICLE") => {
                    write("example", &text);
                    run_line("solve example");
                }
                _ => {}
            }
        }
    }
    assert!(commands > 25, "{commands}");
}

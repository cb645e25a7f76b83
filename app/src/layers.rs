//! The page's folders import one another in one direction only.

use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 12] = [
    "browser", "widgets", "charts", "agent", "plan", "projects", "import", "desk", "compare", "train", "learn", "shell",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn no_folder_imports_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = fs::read_dir(&root).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    for folder in folders.filter(|folder| !folder.ends_with("bin")) {
        let rank = FOLDERS.iter().position(|name| folder.ends_with(name)).expect("each folder has its place");
        for file in sources(&folder) {
            let text = fs::read_to_string(&file).unwrap();
            assert!(!text.contains("crate::{"), "{} hides its imports in braces", file.display());
            for later in &FOLDERS[rank + 1..] {
                assert!(!text.contains(&format!("crate::{later}::")), "{} imports {later}", file.display());
            }
        }
    }
}

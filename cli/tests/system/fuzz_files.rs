//! Damaged copies of the files that people write and edit. Each kind fuzzes its own formats.

use ludoforge_custom::Custom;
use ludoforge_kind::input::{Document, read_text};
use ludoforge_kind::{Catalog, Lineage};
use ludoforge_proto::Access;
use ludoforge_proto::bundle::{Checker, Manifest};

use crate::harness::fuzz::{NAME, checked, fuzz, fuzz_jobs, fuzz_on_disk};

pub(crate) const CUSTOM_JOBS: [&str; 3] = [
    "kind = 'custom'\npopulation = 2\n[custom]\nlength = 2\nbounds = [[0, 1], [-5, 5.5]]\n\
     descriptors = [{ name = 'a', bounds = [0.1, 0.9], cells = 8 }, { name = 'b', bounds = [0, 49] }]\n\
     start = [{ genome = '{\"format\": 1, \"genome\": [1, 2]}' }]\nparams = { g = 1, G = [2.5, 'x'] }\n",
    "kind = 'custom'\npopulation = 2\n[custom]\ngenome = 'cppn'\ngrid = [3, 2]\noutputs = 2\n\
     objectives = ['a', 'b']\nneat.species = 2\n",
    "kind = 'custom'\npopulation = 2\nruns = 2\nstop = { seconds = 5, evaluations = 9, fitness = 1 }\n\
     [[custom.parts]]\nname = 'a'\ngenome = 'integers'\nbounds = [0, 9]\n\
     [[custom.parts]]\nname = 'b'\ngenome = 'cppn'\npoints = [[0.5, 1]]\n",
];

#[test]
fn jobs() {
    fuzz_jobs::<Custom>(&CUSTOM_JOBS);
}

#[test]
fn changes_to_a_job() {
    let samples = [
        "population=20",
        "custom.params.'a.b'.G=[1, {a = 2}]",
        "Custom.Bounds=[0, 1e3]",
        "stop.seconds=5",
    ];
    let job = Document::parse(NAME, CUSTOM_JOBS[0]).unwrap();
    fuzz("--set", &samples, |input| {
        let mut job = job.clone();
        checked(job.set(&String::from_utf8_lossy(input)), "--set").is_some()
            && Catalog::default().with::<Custom>().plan(&job).is_ok()
    });
}

#[test]
fn text_in_any_encoding() {
    let text = "# café\r\nseed = 1\r\n";
    let samples: [Vec<u8>; 4] = [
        format!("\u{feff}{text}").into(),
        text.chars().map(|c| c as u8).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    fuzz_on_disk("text", &samples, |path| {
        read_text(path).inspect(|text| assert!(!text.contains(['\r', '\0'])))
    });
}

#[test]
fn access_files() {
    let certificate =
        rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap().cert.pem();
    let sample = format!(
        "format = 1\naddress = '127.0.0.1:7420'\nserver_name = 'localhost'\n\
         token = '0123456789abcdef'\ncertificate = '''{certificate}'''\n"
    );
    fuzz_on_disk("access files", &[sample], Access::read);
}

#[test]
fn bundles() {
    let sample = concat!(
        r#"{"format":1,"entries":[{"path":"a/..b","bytes":3,"executable":true,"link":null},"#,
        r#"{"path":"a/c","bytes":0,"executable":false,"link":"../d"}]}"#,
        "\nabc"
    );
    fuzz("bundles", &[sample], |input| {
        let mut checker = Checker::default();
        if checker.push(input).and_then(|()| checker.finish()).is_err() {
            return false;
        }

        let line = input.split(|&byte| byte == b'\n').next().unwrap();
        for entry in Manifest::parse(line).unwrap().entries {
            let mut steps = std::path::Path::new(&entry.path).components();
            assert!(steps.all(|step| matches!(step, std::path::Component::Normal(_))));
        }
        true
    });
}

#[test]
fn lineages() {
    let sample = r#"{"format": 1, "about": "", "best": [2, null, 0], "forebears": [
        {"parent": null, "title": "a", "notes": []}, {"parent": 0, "title": "b", "notes": ["c"]},
        {"parent": 1, "title": "d", "notes": []}]}"#;
    fuzz("lineages", &[sample], |input| {
        let lineage = checked(Lineage::parse(input), Lineage::PATH);
        lineage.inspect(|it| assert!(it.line(0).len() <= input.len() / 20)).is_some()
    });
}

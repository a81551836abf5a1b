//! What an evaluator shows.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::*;

fn png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.write_header().unwrap().write_image_data(&[0, 255]).unwrap();
    bytes
}

/// Runs a short job whose evaluator answers `shown` to each request to show, and counts those.
fn showing(shown: &Value) -> (Folder, usize) {
    let mut asked = 0;
    let folder = run(&budgeted(50, 1, "noisy = false\nkeep = 3"), |ask| {
        asked += usize::from(ask["show"] == true);
        if ask["show"] == true {
            shown.clone()
        } else {
            json!({"fitness": distance(&ask["genome"], 0.0)})
        }
    });
    (folder, asked)
}

#[test]
fn each_reported_solution_gets_its_picture_and_notes_as_images_and_text() {
    let svg = "<svg onload='alert(1)'><script>alert(2)</script></svg>";
    let (folder, asked) = showing(&json!({"picture": svg, "notes": {"<b>wins": 0.5}}));
    assert_eq!((asked, &entries(&folder)[2]["notes"]), (3, &json!({"<b>wins": 0.5})));
    assert!(
        text(&folder, "best/0003-picture.svg")
            .starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\" onload")
    );
    let report = text(&folder, "report.html");
    assert!(
        report.contains("src=\"data:image/svg+xml")
            && !report.contains("alert")
            && !report.contains("<b>wins")
    );

    let (folder, _) = showing(&json!({"picture": BASE64_STANDARD.encode(png())}));
    assert_eq!(folder.files[entries(&folder)[0]["files"]["picture"].as_str().unwrap()], png());
}

#[test]
fn an_evaluator_with_nothing_to_show_is_asked_once() {
    assert_eq!(showing(&json!({"fitness": 1, "picture": null})).1, 1);
}

#[test]
fn what_is_not_a_picture_is_dropped_with_a_warning_and_the_score_is_kept() {
    let scores =
        |folder: &Folder| Vec::from_iter(entries(folder).iter().map(|it| number(&it["fitness"])));
    let expected = scores(&showing(&json!({})).0);
    let deep = format!("<svg>{}", "<g>".repeat(100_000));
    for (shown, phrase) in [
        (json!({"picture": 5}), "give SVG text"),
        (json!({"picture": "a maze!"}), "neither SVG text nor base64"),
        (json!({"picture": "<html/>"}), "must be `svg`"),
        (json!({"picture": "<svg><g></svg>"}), "not well-formed"),
        (json!({"picture": deep}), "nested over 100 deep"),
        (json!({"picture": BASE64_STANDARD.encode(&png()[..45])}), "not of a whole PNG"),
        (json!({"picture": "A".repeat(2 << 20)}), "within 1 MiB"),
        (json!({"notes": [1]}), "names and values"),
    ] {
        let (folder, _) = showing(&shown);
        let best = &entries(&folder)[0];
        assert!(
            folder.headline.contains(phrase) && best["warnings"][0].is_string(),
            "{}",
            folder.headline
        );
        assert_eq!((scores(&folder), &best["files"]["picture"]), (expected.clone(), &Value::Null));
    }
}

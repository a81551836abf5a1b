//! A weapon firing, as an animated SVG.

use maud::{Markup, html};

use crate::{Particle, Pattern};

const KEYFRAMES: usize = 20;
const SHOTS_SHOWN: usize = 4;
const SIDE: f32 = 400.0;
const FRAMES_A_SECOND: f32 = 30.0;

/// Lifted, so that a black particle still shows against space.
pub(crate) fn colour(particle: &Particle) -> String {
    let [r, g, b] = particle.colour.map(|share| (5.0 + 10.0 * share).round() as u8);
    format!("#{r:x}{g:x}{b:x}")
}

/// A weapon firing upwards, over the trails of its particles. It can stand alone or go in a page.
pub fn preview(pattern: &Pattern) -> Markup {
    picture(pattern, SHOTS_SHOWN)
}

/// The trails alone, which is a tenth of the size.
pub(crate) fn trails(pattern: &Pattern) -> Markup {
    picture(pattern, 0)
}

fn picture(pattern: &Pattern, shots: usize) -> Markup {
    let frames: Vec<&Vec<Particle>> =
        pattern.frames().iter().step_by(pattern.frames().len().div_ceil(KEYFRAMES)).collect();

    let places = || {
        frames
            .iter()
            .flat_map(|frame| frame.iter())
            .map(|particle| particle.place)
            .chain([[0.0; 2]])
    };
    let extent = |axis: usize| {
        places().fold((0.0_f32, 0.0_f32), |(low, high), at| (low.min(at[axis]), high.max(at[axis])))
    };
    let (left, right) = extent(0);
    let (back, front) = extent(1);
    let scale = 0.84 * SIDE / (right - left).max(front - back).max(1.0);

    let on_page = |[x, z]: [f32; 2]| {
        format!(
            "{:.0} {:.0}",
            SIDE / 2.0 + (x - (left + right) / 2.0) * scale,
            SIDE / 2.0 - (z - (back + front) / 2.0) * scale
        )
    };
    let seconds = pattern.frames().len() as f32 / FRAMES_A_SECOND;

    html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (SIDE) " " (SIDE) } role="img" aria-label="The weapon firing" {
            rect width=(SIDE) height=(SIDE) rx="12" fill="#0d1320" {}
            @for at in 0..frames[0].len() {
                @let path: Vec<String> = frames.iter().map(|frame| on_page(frame[at].place)).collect();
                @let colours: Vec<String> = frames.iter().map(|frame| colour(&frame[at])).collect();
                path d={ "M" (path.join(" ")) } fill="none" stroke=(colours[colours.len() / 2]) stroke-width=(if shots > 0 { 2 } else { 4 }) opacity=[(shots > 0).then_some(0.35)] {}
                @for shot in 0..shots {
                    @let begin = format!("-{:.2}s", seconds * shot as f32 / shots as f32);
                    circle r="5" {
                        animateMotion values=(path.join(";")) calcMode="linear" dur={ (seconds) "s" } begin=(begin) repeatCount="indefinite" {}
                        animate attributeName="fill" values=(colours.join(";")) dur={ (seconds) "s" } begin=(begin) repeatCount="indefinite" {}
                    }
                }
            }
            path transform={ "translate(" (on_page([0.0; 2])) ")" } d="M0 -12 9 10 0 5 -9 10z" fill="#e8eaee" stroke="#0d1320" {}
        }
    }
}

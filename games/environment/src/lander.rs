//! Our own small game: set a craft down gently on its pad. `examples/lander.py` is the same in Python.

use crate::game::{Design, Frame, Game, Info, Step};
use crate::space::Space;

/// Seconds a step.
const DT: f64 = 0.1;
const MAX_STEPS: u32 = 200;
/// The world reaches this far to each side of the pad, and this high.
const HALF_WIDTH: f64 = 10.0;
const CEILING: f64 = 13.0;
const PIXELS_A_UNIT: f64 = 8.0;
const WIDTH: usize = 160;
const HEIGHT: usize = 120;
const GROUND_ROW: i32 = 110;

/// The game of `examples/environment.toml`, which jobs call `rust:lander`.
///
/// Its design has `gravity`, `thrust`, `wind`, `pad`, `safe_speed` and `fuel`.
#[derive(Default)]
pub struct Lander {
    gravity: f64,
    thrust: f64,
    strongest_wind: f64,
    pad_width: f64,
    safe_speed: f64,
    /// Seconds of burning.
    tank: f64,
    flight: Flight,
}

#[derive(Default)]
struct Flight {
    x: f64,
    y: f64,
    vx: f64,
    vy: f64,
    fuel: f64,
    wind: f64,
    /// Left, up or right, for 1 to 3.
    engine: u8,
    is_won: bool,
    path: Vec<[f64; 2]>,
}

impl Lander {
    fn observe(&self, observation: &mut [f32]) {
        let Flight { x, y, vx, vy, fuel, wind, .. } = self.flight;
        observation.copy_from_slice(&[x, y, vx, vy, fuel, wind].map(|value| value as f32));
    }
}

impl Game for Lander {
    const NAME: &str = "lander";

    fn new(design: &Design) -> Result<Self, String> {
        design.allow_only(&["gravity", "thrust", "wind", "pad", "safe_speed", "fuel"])?;
        Ok(Self {
            gravity: design.number("gravity", 1.0)?,
            thrust: design.number("thrust", 3.0)?,
            strongest_wind: design.number("wind", 0.2)?,
            pad_width: design.number("pad", 3.0)?,
            safe_speed: design.number("safe_speed", 1.0)?,
            tank: design.number("fuel", 8.0)?,
            flight: Flight::default(),
        })
    }

    fn observation_space(&self) -> Space {
        Space::reals(6)
    }

    fn action_space(&self) -> Space {
        Space::discrete(4)
    }

    fn reset(&mut self, seed: u32, observation: &mut [f32]) {
        // Three numbers from -1 to 1, by a rule that is as easy to write in any language.
        let [x, vx, wind] = [2_654_435_761, 2_246_822_519, 3_266_489_917]
            .map(|prime| f64::from(seed.wrapping_mul(prime)) / 2_147_483_648.0 - 1.0);
        self.flight = Flight {
            x: 6.0 * x,
            y: 10.0,
            vx,
            fuel: self.tank,
            wind: self.strongest_wind * wind,
            path: Vec::with_capacity(MAX_STEPS as usize),
            ..Flight::default()
        };
        self.observe(observation);
    }

    #[inline]
    fn step(&mut self, action: &[f32], observation: &mut [f32]) -> Step {
        let flight = &mut self.flight;
        flight.path.push([flight.x, flight.y]);
        flight.engine = if flight.fuel > 0.0 { action[0] as u8 } else { 0 };
        let [side, up, burn] =
            [[0.0, 0.0, 0.0], [-0.5, 0.0, 0.5], [0.0, 1.0, 1.0], [0.5, 0.0, 0.5]]
                [usize::from(flight.engine)];

        flight.fuel -= burn * DT;
        flight.vx += (side * self.thrust + flight.wind) * DT;
        flight.vy += (up * self.thrust - self.gravity) * DT;
        flight.x += flight.vx * DT;
        flight.y += flight.vy * DT;

        let is_lost = flight.x.abs() > HALF_WIDTH || flight.y > CEILING;
        let is_over = flight.y <= 0.0 || is_lost || flight.path.len() >= MAX_STEPS as usize;
        let mut reward = 0.0;
        if is_over {
            let speed = (flight.vx * flight.vx + flight.vy * flight.vy).sqrt();
            let miss = (flight.x.abs() - self.pad_width / 2.0).max(0.0);
            let error = miss + 2.0 * (speed - self.safe_speed).max(0.0) + 2.0 * flight.y.max(0.0);
            flight.is_won = error == 0.0;
            reward = if flight.is_won { 10.0 } else { -error };
        }
        self.observe(observation);
        Step { reward, is_over }
    }

    fn info(&self) -> Info {
        (Info::default().with_success(self.flight.is_won))
            .with_number("seconds", self.flight.path.len() as f64 * DT)
            .with_number("fuel_used", self.tank - self.flight.fuel)
    }

    fn render(&self) -> Option<Frame> {
        let flight = &self.flight;
        let mut pixels = vec![[16, 20, 38]; WIDTH * HEIGHT];
        let mut fill = |[x, y]: [f64; 2], [left, top, right, bottom]: [i32; 4], colour| {
            let column = (x * PIXELS_A_UNIT).floor().clamp(-999.0, 999.0) as i32 + WIDTH as i32 / 2;
            let row = GROUND_ROW - (y * PIXELS_A_UNIT).floor().clamp(-999.0, 999.0) as i32;
            let within = |at: i32, size: usize| at.clamp(0, size as i32) as usize;
            for row in within(row + top, HEIGHT)..within(row + bottom, HEIGHT) {
                let span = within(column + left, WIDTH)..within(column + right, WIDTH);
                span.for_each(|column| pixels[row * WIDTH + column] = colour);
            }
        };

        let pad = (self.pad_width / 2.0 * PIXELS_A_UNIT).min(999.0) as i32;
        let gauge = (flight.fuel * 4.0).min(999.0) as i32;
        fill([0.0, 0.0], [-80, 0, 80, 10], [88, 84, 104]);
        fill([0.0, 0.0], [-pad, 0, pad, 3], [250, 204, 80]);
        fill([0.0, 0.0], [-76, -106, -76 + gauge, -103], [255, 140, 60]);
        for &point in flight.path.iter().step_by(2) {
            fill(point, [0, -6, 1, -5], [120, 170, 230]);
        }

        let craft = [flight.x, flight.y.max(0.0)];
        let flame = [[0, 0, 0, 0], [4, -7, 9, -5], [-1, -3, 1, 4], [-9, -7, -4, -5]];
        fill(craft, flame[usize::from(flight.engine)], [255, 140, 60]);
        let hull = match flight.is_won {
            true => [110, 230, 150],
            false if flight.y <= 0.0 => [240, 90, 90],
            false => [232, 234, 240],
        };
        for part in [[-4, -8, 4, -3], [-2, -10, 2, -8], [-5, -3, -3, 0], [3, -3, 5, 0]] {
            fill(craft, part, hull);
        }
        Some(Frame { width: WIDTH, pixels })
    }
}

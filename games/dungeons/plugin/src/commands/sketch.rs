//! An offer's shapes in a terminal, two abreast, with a Braille dot for each cell of floor.

use ludoforge_proto::v1::DungeonsShape;

const MIN_COLUMN: usize = 36;
/// The bit of each dot of a Braille character, by row and column.
const DOTS: [[u32; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];

pub(super) fn sketch(shapes: &[DungeonsShape]) -> String {
    let mut text = String::new();
    for pair in shapes.chunks(2) {
        let drawn: Vec<_> = pair.iter().map(draw).collect();
        let width = drawn[0].iter().map(|line| line.chars().count()).fold(MIN_COLUMN, usize::max);
        for row in 0..drawn.iter().map(Vec::len).max().unwrap_or(0) {
            let part =
                |lines: &Vec<String>| format!("{:width$}  ", lines.get(row).map_or("", |it| it));
            text = text + "\n" + drawn.iter().map(part).collect::<String>().trim_end();
        }
        text.push('\n');
    }
    text + "\nS is the start, and E the exit."
}

fn draw(DungeonsShape { number, rooms, path_rooms, plan, .. }: &DungeonsShape) -> Vec<String> {
    let line = |rows: &[String]| {
        let width = rows.iter().map(String::len).max().unwrap_or(0);
        (0..width).step_by(2).map(|x| character(rows, x)).collect()
    };
    let heading = format!("Shape {number}: {rooms} rooms, {path_rooms} on the path");
    [heading].into_iter().chain(plan.chunks(DOTS.len()).map(line)).collect()
}

fn character(rows: &[String], x: usize) -> char {
    let mut dots = 0;
    for (row, bits) in rows.iter().zip(DOTS) {
        for (mark, bit) in row.bytes().skip(x).zip(bits) {
            match mark {
                b'@' => return 'S',
                b'>' => return 'E',
                b' ' | b'#' => {}
                _ => dots += bit,
            }
        }
    }
    char::from_u32(0x2800 + dots).filter(|_| dots > 0).unwrap_or(' ')
}

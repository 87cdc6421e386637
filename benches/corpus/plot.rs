//! Goals proved against time, on a logarithmic axis from one millisecond.

use crate::rows::{OURS, RIVAL, Row};

const LEFT: f64 = 60.0;
const RIGHT: f64 = 530.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 280.0;

pub fn svg(rows: &[Row], timeout: f64) -> String {
    let goals = rows.iter().filter(|row| row.peer == OURS).count().max(1);
    let x = |seconds: f64| {
        LEFT + (RIGHT - LEFT) * ((seconds * 1e3).ln() / (timeout * 1e3).ln()).clamp(0.0, 1.0)
    };
    let y = |count: usize| BOTTOM - (BOTTOM - TOP) * count as f64 / goals as f64;
    let label = |x: f64, y: f64, anchor: &str, text: &str| {
        format!("<text x='{x:.0}' y='{y:.0}' text-anchor='{anchor}'>{text}</text>\n")
    };
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 330' width='640' \
         font-family='sans-serif' font-size='13'>\n<rect width='640' height='330' fill='white'/>\n",
    );
    for count in (0..=goals).step_by(if goals > 100 { 50 } else { 10 }) {
        svg += &format!("<path d='M{LEFT} {:.0}H{RIGHT}' stroke='#ddd'/>\n", y(count));
        svg += &label(LEFT - 8.0, y(count) + 4.0, "end", &count.to_string());
    }
    for seconds in [0.001, 0.01, 0.1, 1.0, 10.0, 100.0].into_iter().filter(|&s| s <= timeout) {
        svg += &format!("<path d='M{:.0} {TOP}V{BOTTOM}' stroke='#ddd'/>\n", x(seconds));
        svg += &label(x(seconds), BOTTOM + 18.0, "middle", &format!("{seconds} s"));
    }
    let title = format!("goals proved, of {goals}, against the time of the whole process");
    svg += &label((LEFT + RIGHT) / 2.0, BOTTOM + 40.0, "middle", &title);
    for (peer, colour) in [(OURS, "#0b62a4"), (RIVAL, "#c2570c")] {
        let proved = rows.iter().filter(|row| row.peer == peer && row.is_proved());
        let mut times: Vec<f64> = proved.map(|row| row.seconds).collect();
        times.sort_by(f64::total_cmp);
        let steps: String =
            (1..).zip(&times).map(|(n, &t)| format!("H{:.0}V{:.0}", x(t), y(n))).collect();
        if !times.is_empty() {
            let style = format!("fill='none' stroke='{colour}' stroke-width='2'");
            svg += &format!("<path d='M{LEFT} {BOTTOM}{steps}H{RIGHT}' {style}/>\n");
            svg += &label(
                RIGHT + 8.0,
                y(times.len()) + 4.0,
                "start",
                &format!("{peer}: {}", times.len()),
            );
        }
    }
    svg + "</svg>\n"
}

//! Drawing size against precision.

use std::path::Path;

use plotters::prelude::*;

use crate::timing::Result;

const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];

pub struct Curve {
    pub title: &'static str,
    /// States, and the percentage of near misses rejected.
    pub points: Vec<(f64, f64)>,
}

pub fn draw(curves: &[Curve], path: &Path) -> Result<()> {
    let canvas = SVGBackend::new(path, (640, 380)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let font = ("sans-serif", 16);
    let states = (4e3..2.5e5).log_scale().with_key_points(vec![5e3, 1e4, 2e4, 5e4, 1e5, 2e5]);
    let mut chart = ChartBuilder::on(&canvas)
        .margin(16)
        .set_left_and_bottom_label_area_size(64)
        .build_cartesian_2d(states, 0.0..100.0)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(font)
        .x_desc("States of the .fst")
        .y_desc("Near misses rejected")
        .x_label_formatter(&|states| format!("{:.0}K", states / 1000.0))
        .y_label_formatter(&|share| format!("{share:.0}%"))
        .draw()?;
    for (Curve { title, points }, colour) in curves.iter().zip(COLOURS) {
        chart.draw_series(LineSeries::new(points.iter().copied(), colour.filled().stroke_width(2)).point_size(3))?;
        let label =
            points.iter().nth_back(2).map(|&(x, y)| Text::new(*title, (x, y - 4.0), font.into_font().color(&colour)));
        chart.draw_series(label)?;
    }
    Ok(canvas.present()?)
}

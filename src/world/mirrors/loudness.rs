//! The sonar equation: how loud an echo is, and what range it reads as.
//!
//! `docs/arriving.md` says which figures are fitted to recorded scans.

use std::sync::LazyLock;

/// How far above the threshold the echo of a square wall at 1 m is. Fitted.
pub(super) const WALL_DB: f64 = 7.7;
/// An echo from this far off the aim is 6 dB weaker; the loss grows with the angle's square. Fitted.
const BEAM_DEG: f64 = 27.7;
const BEAM_EDGE_DB: f64 = 6.0;
/// No sound leaves farther off the aim than this.
pub(super) const MAX_BEARING_DEG: f64 = 80.0;
/// Lost in each metre of range, besides the spreading. Fitted.
const AIR_DB_PER_M: f64 = 2.2;
/// Lost at each reflection after the first. Fitted, mostly to inside corners.
pub(super) const BOUNCE_DB: f64 = 3.5;
/// How much weaker than a wall an outside corner is. A bound: none was heard in the scans.
pub(super) const EDGE_DB: f64 = 32.0;
/// An echo from `ASIDE_DEG` off the aim reads long by this much. Fitted.
const ASIDE_MM: f64 = 21.0;
const ASIDE_DEG: f64 = 45.0;
/// An echo that is barely heard reads long by this much, and one `LOUD_DB` louder does not. Fitted.
const FAINT_MM: f64 = 8.0;
const LOUD_DB: f64 = 20.0;
/// The longest reading in the scans.
pub(super) const MAX_RANGE_MM: f64 = 2500.0;
/// Of 40 kHz in air.
const WAVELENGTH_MM: f64 = 8.6;
/// The spacing of the table behind [`min_range_loss_db`].
const TABLE_STEP_MM: f64 = 10.0;

/// Sound that has come back to the sensor.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arrival {
    /// Half the length of its path, in mm.
    pub range: f64,
    /// How far off the aim it left, and how far off the aim it returned.
    pub bearings_deg: [f64; 2],
    /// What its reflections cost, beside one from a wide wall.
    pub loss_db: f64,
}

impl Arrival {
    /// The range that it reads as, if a sensor that is `gain_db` keener than most hears it.
    pub fn heard(&self, gain_db: f64) -> Option<f64> {
        let [out, back] = self.bearings_deg;
        let lost =
            beam_loss_db(out) + beam_loss_db(back) + range_loss_db(self.range) + self.loss_db;
        let margin_db = WALL_DB + gain_db - lost;
        let aside = (out * out + back * back) / (2.0 * ASIDE_DEG * ASIDE_DEG);
        let faintness = (1.0 - margin_db / LOUD_DB).max(0.0);
        let range = self.range + ASIDE_MM * aside + FAINT_MM * faintness;
        let is_heard = margin_db >= 0.0 && range <= MAX_RANGE_MM && out.abs() <= MAX_BEARING_DEG;
        is_heard.then_some(range)
    }
}

/// The loss one way, out or back, at this angle off the aim.
pub(super) fn beam_loss_db(bearing_deg: f64) -> f64 {
    BEAM_EDGE_DB / 2.0 * (bearing_deg / BEAM_DEG).powi(2)
}

/// The loss to spreading and to the air, beside that at 1 m.
fn range_loss_db(range: f64) -> f64 {
    let metres = range / 1000.0;
    20.0 * metres.log10() + AIR_DB_PER_M * (metres - 1.0)
}

/// A quick lower bound on the loss at `range`. It is infinite beyond the sensor's reach.
pub(super) fn min_range_loss_db(range: f64) -> f64 {
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let steps = (MAX_RANGE_MM / TABLE_STEP_MM) as u32;
        (0..=steps).map(|step| range_loss_db(f64::from(step) * TABLE_STEP_MM)).collect()
    });
    TABLE.get((range * TABLE_STEP_MM.recip()) as usize).copied().unwrap_or(f64::INFINITY)
}

/// A face that is narrower than its first Fresnel zone returns only its share of the sound.
pub(super) fn narrowness_loss_db(width: f64, distance: f64) -> f64 {
    let zone_over_width_squared = WAVELENGTH_MM * distance / (width * width);
    if zone_over_width_squared > 1.0 { 10.0 * zone_over_width_squared.log10() } else { 0.0 }
}

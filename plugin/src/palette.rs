//! The colours of the editor and of exported pictures.

use egui::Color32;

pub struct Palette {
    /// Behind the text and the timeline.
    pub background: Color32,
    /// Behind the controls.
    pub panel: Color32,
    /// On a control.
    pub control: Color32,
    /// Round controls and panels.
    pub outline: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub notice: Color32,
    pub error: Color32,
    /// This and the next three colour the tokens of a score.
    pub function: Color32,
    pub word: Color32,
    pub number: Color32,
    pub sign: Color32,
    lanes: [Color32; 8],
}

const fn hex(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub const DARK: Palette = Palette {
    background: hex(0x0e_191f),
    panel: hex(0x15_252d),
    control: hex(0x21_3741),
    outline: hex(0x2b_444e),
    text: hex(0xe2_ece8),
    faint: hex(0x86_a1a8),
    accent: hex(0x5f_d4b8),
    notice: hex(0xea_c472),
    error: hex(0xff_8678),
    function: hex(0x7c_c4ec),
    word: hex(0xa9_e2b8),
    number: hex(0xf0_c98a),
    sign: hex(0xcf_a8ea),
    lanes: [
        hex(0x5f_d4b8),
        hex(0xf0_b469),
        hex(0x74_b4f2),
        hex(0xf0_8fa8),
        hex(0xb6_9cf2),
        hex(0xb4_d868),
        hex(0xf2_9470),
        hex(0x8f_dcea),
    ],
};

pub const LIGHT: Palette = Palette {
    background: hex(0xfb_faf5),
    panel: hex(0xee_ede3),
    control: hex(0xdd_e0d6),
    outline: hex(0xc8_cec6),
    text: hex(0x14_282e),
    faint: hex(0x52_686e),
    accent: hex(0x06_7562),
    notice: hex(0x87_5a00),
    error: hex(0xb8_2e20),
    function: hex(0x12_5f9c),
    word: hex(0x1c_6e35),
    number: hex(0x9c_5206),
    sign: hex(0x7d_3fab),
    lanes: [
        hex(0x0f_9c84),
        hex(0xd0_8018),
        hex(0x2e_7cd0),
        hex(0xd0_4c74),
        hex(0x80_5cd4),
        hex(0x6c_9818),
        hex(0xd4_5c2c),
        hex(0x1c_94b0),
    ],
};

impl Palette {
    pub fn lane(&self, lane: usize) -> Color32 {
        self.lanes[lane % self.lanes.len()]
    }

    /// A score's own colour, moved towards that of the text until it shows on the background.
    pub fn visible(&self, colour: Color32) -> Color32 {
        let mut steps = (0..=4u8).map(|step| colour.lerp_to_gamma(self.text, f32::from(step) / 8.0));
        steps.find(|step| (step.intensity() - self.background.intensity()).abs() > 0.18).unwrap_or(self.text)
    }
}

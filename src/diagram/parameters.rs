//! The tuning parameters of decision diagrams, and of their race against the solves of a front.

crate::tuning::parameters! {
    /// Ticks for each unit of the formula's size, about what reading it costs.
    SETUP_EFFORT: u64 = 40, tiny 0;
    /// Most diagrams turn out too wide, so the solves must look set to take so many times what setting one up does.
    SETUP_RARITY: u64 = 8;
    /// What a solve costs beside its search: these ticks, and so many for each unit of the formula's size.
    SOLVE_OVERHEAD: (u64, u64) = (3000, 2);
    /// A front with room for more points is taken to need so many more solves.
    SOLVES_AHEAD: u64 = 10;
    /// A sweep with more bytes is given up. It would take seconds, and its layers could not be stopped soon.
    LARGEST_SWEEP: usize = 1 << 26, tiny 1 << 11;
    /// Each makes an order, in which a constraint that a variable would open counts this much against it.
    OPENING_PENALTIES: [f32; 2] = [0.5, 0.0];
}

//! The results of a solve that have estimates, each beside the same on the coarser mesh.

use super::{features::Features, fields, kind::Kind, observation::Solution, profiles};
use crate::{
    failure::pointer_to,
    fem::bore,
    geometry::{Bounds, Vector},
    model::Friction,
    report::{CrackSummary, Peak, ProbeSummary, RimSummary, Stability, TipSummary},
};

/// One result, on the finer mesh of a pass.
pub struct Quantity<const D: usize> {
    pub kind: Kind,
    /// Whether it is a peak between the outputs. Such peaks have a scale of their own.
    pub is_peak: bool,
    /// Its probe, well or crack.
    pub owner: usize,
    /// Its stretch or conduit, if it is of one part of a bore.
    pub part: Option<usize>,
    /// Its JSON pointer. A profile has one too, although `result.json` does not hold it.
    pub pointer: String,
    /// Time by time. Empty for a profile or a field, and for a failure that never comes.
    pub values: Vec<f64>,
    /// What it gives the scale of its kind.
    pub size: f64,
    /// The largest from the coarser mesh.
    pub difference: f64,
    /// The time of that, and the difference in each component then.
    pub time: f64,
    pub direction: Vec<f64>,
    /// What the formula that reads it adds to its error.
    pub formula_error: f64,
    /// The width of the coarser cells that would end that error, if it is known.
    pub needed_width: Option<f64>,
    /// Whether it is summed over a crack whose rim has a singularity.
    pub spans_rim: bool,
    /// Where its error arises, each with the difference there. Empty if that is nowhere in particular.
    pub places: Vec<(Vector<D>, f64)>,
    /// For a profile: the differences in the normal and the shear part at each of those places, at that time.
    pub along: Vec<[f64; 2]>,
}

impl<const D: usize> Quantity<D> {
    pub fn new(kind: Kind, owner: usize, pointer: String) -> Self {
        let (values, direction, places, along) = Default::default();
        Self {
            kind,
            is_peak: false,
            owner,
            part: None,
            pointer,
            values,
            size: 0.0,
            difference: 0.0,
            time: 0.0,
            direction,
            formula_error: 0.0,
            needed_width: None,
            spans_rim: false,
            places,
            along,
        }
    }

    /// From its values at `times` on the coarser and the finer mesh.
    fn series(kind: Kind, owner: usize, pointer: String, times: &[f64], [coarse, values]: [Vec<f64>; 2]) -> Self {
        let differences: Vec<f64> = values.iter().zip(coarse).map(|(fine, coarse)| fine - coarse).collect();
        let outputs = differences.chunks(values.len() / times.len()).zip(times);
        let (direction, &time) = outputs.max_by(|a, b| largest(a.0).total_cmp(&largest(b.0))).unwrap_or((&[], &0.0));
        let (size, difference, direction) = (largest(&values), largest(direction), direction.to_vec());
        Self { values, size, difference, time, direction, ..Self::new(kind, owner, pointer) }
    }

    /// The peak of this series under `key`, unless that is at one of the `outputs`.
    fn peak(&self, key: &str, outputs: &[f64], [coarse, fine]: [&Option<Peak>; 2]) -> Option<Self> {
        let (coarse, fine) = (coarse.as_ref()?, fine.as_ref()?);
        let pointer = format!("{}/{key}/value", self.pointer.rsplit_once('/')?.0);
        // Two peaks of one size and opposite sign may take turns.
        let is_rival = self.kind != Kind::Coulomb && coarse.value * fine.value < 0.0;
        let values = [if is_rival { -coarse.value } else { coarse.value }, fine.value].map(|value| vec![value]);
        let peak = Self { is_peak: true, ..Self::series(self.kind, self.owner, pointer, &[fine.time], values) };
        let is_between = !(outputs.contains(&fine.time) && self.values.contains(&fine.value));
        is_between.then_some(Self { formula_error: self.formula_error, needed_width: self.needed_width, ..peak })
    }

    /// The results that share its scale have the same.
    pub fn group(&self) -> (Kind, bool) {
        (self.kind, self.is_peak)
    }

    /// Where its difference is largest.
    pub fn place(&self) -> Option<Vector<D>> {
        self.places.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|place| place.0)
    }

    pub fn is_at_corner(&self, features: &Features<'_, D>) -> bool {
        self.place().is_some_and(|place| features.has_corner_in(&Bounds::of(&[place]).grown(features.finest)))
    }

    /// Whether it has an error at all. A rate that is given is exact, as is a jump that the law holds at 0.
    pub fn is_approximate(&self) -> bool {
        self.difference > 0.0
    }

    fn at(self, place: Vector<D>) -> Self {
        Self { places: vec![(place, self.difference)], ..self }
    }
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// From the coarser and the finer solve.
pub fn all<const D: usize>(features: &Features<'_, D>, solutions: &[Solution<'_, D>; 2]) -> Vec<Quantity<D>> {
    let (model, times, mut all) = (features.model, &solutions[1].summary.times, Vec::new());
    let summaries = solutions.each_ref().map(|solution| solution.summary);
    for (index, probe) in model.probes.iter().enumerate() {
        let series = |kind, key, values: fn(&ProbeSummary) -> Vec<f64>| {
            let pointer = pointer_to(&pointer_to("/probes", &probe.name), key);
            Quantity::series(kind, index, pointer, times, summaries.map(|summary| values(&summary.probes[index])))
        };
        let stress = |probe: &ProbeSummary| {
            probe
                .stress
                .iter()
                .flat_map(|it| [it.xx, it.yy, it.zz, it.xy].into_iter().chain(it.yz).chain(it.xz))
                .collect()
        };
        let skin = solutions[1].observation.probe_skins.get(index).copied().unwrap_or_default();
        let in_skin = |quantity: Quantity<D>, share: f64| Quantity {
            formula_error: share * skin.drop,
            needed_width: (share * skin.drop > 0.0).then_some(skin.needed_width.max(features.finest)),
            ..quantity.at(probe.position)
        };
        let pressure =
            in_skin(series(Kind::ProbePressure, "pressure", |probe| probe.pressure.clone()), f64::from(!skin.is_held));
        let peak = pressure.peak("peak_pressure", times, summaries.map(|summary| &summary.probes[index].peak_pressure));
        all.extend(peak.map(|peak| peak.at(probe.position)));
        all.extend([
            pressure,
            series(Kind::ProbeDisplacement, "displacement", |probe| probe.displacement.concat()).at(probe.position),
            in_skin(series(Kind::ProbeStress, "stress", stress), model.rock_at(&probe.position).biot),
        ]);
    }
    if let [Some(coarse), Some(fine)] = summaries.map(|summary| summary.reservoir.as_ref()) {
        let values = [coarse, fine].map(|it| it.map.displacements.concat().into_flattened());
        all.push(Quantity::series(Kind::Subsidence, 0, "/reservoir/max_subsidence".into(), times, values));
    }
    (0..model.wells.len()).for_each(|well| all.extend(of_well(features, solutions, well)));
    (0..model.cracks.len()).for_each(|crack| all.extend(of_crack(features, solutions, crack)));
    all.extend(fields::differences(features, solutions));
    all
}

fn of_well<const D: usize>(
    features: &Features<'_, D>,
    solutions: &[Solution<'_, D>; 2],
    index: usize,
) -> Vec<Quantity<D>> {
    let (well, times) = (&features.model.wells[index], &solutions[1].summary.times);
    let (wells, base) = (solutions.each_ref().map(|it| &it.summary.wells[index]), pointer_to("/wells", &well.name));
    let series = |kind, base: &str, key, values: [&Vec<f64>; 2]| {
        Quantity::series(kind, index, pointer_to(base, key), times, values.map(Vec::clone))
    };
    let mut all = vec![
        series(Kind::WellPressure, &base, "pressure", wells.map(|it| &it.pressure)),
        series(Kind::WellVolume, &base, "volume", wells.map(|it| &it.volume)),
        series(Kind::WellRate, &base, "rate", wells.map(|it| &it.rate)),
    ];
    all.extend(all[0].peak("peak_pressure", times, wells.map(|it| &it.peak_pressure)));
    for (part, ((keys, fine), (_, coarse))) in wells[1].intakes().zip(wells[0].intakes()).enumerate() {
        let base = keys.iter().fold(base.clone(), |pointer, key| pointer_to(&pointer, key));
        let own = [
            series(Kind::WellVolume, &base, "volume", [&coarse.volume, &fine.volume]),
            series(Kind::WellRate, &base, "rate", [&coarse.rate, &fine.rate]),
        ];
        all.extend(own.map(|quantity| Quantity { part: Some(part), ..quantity }));
    }
    // No mesh narrows a source below its bore's least reach, so no difference shows what is missed there.
    if let Some((bore, meshed)) = well.bore().zip(solutions[1].assembly.bores.iter().find(|bore| bore.well == index)) {
        // Nor does it show much of what a well index in 3D misses of an aperture that changes.
        let change = |&crack: &usize| {
            let law = Some(&features.model.cracks[crack].law).filter(|law| D == 3 && law.has_changing_aperture())?;
            let own = &solutions[1].summary.cracks[crack];
            let opening = largest(&own.max_opening).max(largest(&own.mean_opening));
            Some(((1.0 + opening / law.aperture.as_ref()?.at(0.0)).powi(3) - 1.0).min(1.0))
        };
        let share = meshed.conduits.iter().filter_map(change).fold(0.0, f64::max)
            + bore::early_error(features.model, well, &meshed.stretches, |_| bore.least_reach())
            + bore::crowding_error(features.model, well, &meshed.stretches, &features.surfaces);
        let follows = |it: &&mut Quantity<D>| match it.kind {
            Kind::WellPressure => well.control.pressure.is_none(),
            _ => it.is_approximate() || well.control.pressure.is_some(),
        };
        all.iter_mut()
            .filter(follows)
            .for_each(|it| (it.formula_error, it.needed_width) = (share * it.size, Some(features.finest)));
    }
    all
}

fn of_crack<const D: usize>(
    features: &Features<'_, D>,
    solutions: &[Solution<'_, D>; 2],
    crack: usize,
) -> Vec<Quantity<D>> {
    let (model, times) = (features.model, &solutions[1].summary.times);
    let (cracks, base) = (
        solutions.each_ref().map(|solution| &solution.summary.cracks[crack]),
        pointer_to("/cracks", &model.cracks[crack].name),
    );
    let series = |kind, key, values: [&Vec<f64>; 2]| {
        Quantity::series(kind, crack, pointer_to(&base, key), times, values.map(Vec::clone))
    };
    let own = |kind, key, values: fn(&CrackSummary) -> &Vec<f64>| series(kind, key, cracks.map(values));
    // Where cracks grow, the two solves have no points in common.
    let (profiles, coulomb_change) =
        (!model.grows()).then(|| profiles::of_crack(features, solutions, crack, &base)).unzip();
    // A result at a point that each solve finds for itself.
    let located = |quantity: Quantity<D>, point: &dyn Fn(&CrackSummary, usize) -> Option<usize>| {
        let output = times.partition_point(|&time| time < quantity.time);
        let place = |(solution, summary): (&Solution<'_, D>, &CrackSummary)| {
            let point = profiles::points_of(solution.cracks, crack).start + point(summary, output)?;
            Some((profiles::position(model, solution.cracks, point), quantity.difference))
        };
        Quantity { places: solutions.iter().zip(cracks).filter_map(place).collect(), ..quantity }
    };
    let mut all = vec![
        own(Kind::Flow, "flow_across", |it| &it.flow_across),
        own(Kind::MeanJump, "mean_opening", |it| &it.mean_opening),
        own(Kind::MeanJump, "mean_slip", |it| &it.mean_slip),
        located(own(Kind::PeakJump, "max_opening", |it| &it.max_opening), &|it, output| {
            Some(it.peak_jump_points[output][0])
        }),
        located(own(Kind::PeakJump, "max_slip", |it| &it.max_slip), &|it, output| Some(it.peak_jump_points[output][1])),
        own(Kind::MeanTraction, "mean_normal_traction", |it| &it.mean_normal_traction),
        own(Kind::MeanTraction, "mean_shear_traction", |it| &it.mean_shear_traction),
    ];
    // What never comes on the coarser mesh would come there after the end, if at all.
    let end = solutions[1].observation.scales(solutions[1].space).duration;
    let event = |kind, key, [coarse, fine]: [Option<f64>; 2]| {
        let never = Quantity::new(kind, crack, pointer_to(&base, key));
        let Some(time) = fine else { return never };
        let difference = coarse.map_or(end, |coarse| (time - coarse).abs());
        Quantity { values: vec![time], size: time, difference, time, ..never }
    };
    // Until both meshes hold, such an event is in doubt.
    let onset = |key, times: [Option<f64>; 2]| match (event(Kind::InstabilityTime, key, times), times) {
        (never, [Some(time), None]) => Quantity { size: end, difference: end - time, time, ..never },
        (own, _) => own,
    };
    let law = &model.cracks[crack].law;
    if law.grows() || law.contact().is_some_and(Friction::weakens) {
        all.push(onset("instability_time", cracks.map(|it| it.instability_time)));
    }
    if let [Some(coarse), Some(fine)] = cracks.map(|crack| crack.growth.as_ref()) {
        all.push(onset("first_growth_time", [coarse, fine].map(|it| it.first_growth_time)));
        all.push(series(Kind::Length, "length", [&coarse.length, &fine.length]));
    }
    if let [Some(coarse), Some(fine)] = cracks.map(|crack| crack.stability.as_ref()) {
        let own = |kind, key, values: fn(&Stability) -> &Vec<f64>| series(kind, key, [coarse, fine].map(values));
        // A reservoir's fault may be too thin to have any point clear of its rim.
        let coulomb_change = coulomb_change.unwrap_or(fine.largest_change);
        let coulomb_change =
            if model.reservoir.is_some() { coulomb_change.max(fine.largest_change) } else { coulomb_change };
        let coulomb = own(Kind::Coulomb, "max_coulomb_stress", |it| &it.max_coulomb_stress);
        let failure = event(Kind::FailureTime, "first_failure_time", [coarse, fine].map(|it| it.first_failure_time));
        all.extend(
            (!fine.max_slip_rate.is_empty()).then(|| own(Kind::SlipRate, "max_slip_rate", |it| &it.max_slip_rate)),
        );
        if let [Some(coarse), Some(fine)] = [coarse, fine].map(|it| it.peak_slip_rate.as_ref()) {
            let (pointer, values) = (format!("{base}/peak_slip_rate/value"), [coarse, fine].map(|it| vec![it.value]));
            all.push(Quantity {
                is_peak: true,
                ..Quantity::series(Kind::SlipRate, crack, pointer, &[fine.time], values)
            });
        }
        // That of a fault which has slipped is 0 by its law.
        let is_free = !(law.contact().is_some_and(Friction::is_capped) && fine.first_failure_time.is_some());
        let peak = coulomb.peak("peak_coulomb_stress", times, [coarse, fine].map(|it| &it.peak_coulomb_stress));
        let peak = peak.filter(|_| is_free).map(|peak| Quantity {
            size: coulomb_change.max((peak.values[0] - fine.in_situ_coulomb_stress).abs()),
            ..located(peak, &|it, _| Some(it.stability.as_ref()?.peak_point))
        });
        let to_slip = coarse
            .pressure_to_slip
            .zip(fine.pressure_to_slip)
            .map(|values| <[f64; 2]>::from(values).map(|it| vec![it]));
        let pointer = pointer_to(&base, "pressure_to_slip");
        all.extend(to_slip.map(|values| Quantity::series(Kind::PressureToSlip, crack, pointer, &[0.0], values)));
        all.extend([
            Quantity {
                size: coulomb_change,
                ..located(coulomb, &|it, output| Some(it.stability.as_ref()?.peak_points[output]))
            },
            Quantity { size: 1.0, ..own(Kind::SlippingFraction, "slipping_fraction", |it| &it.slipping_fraction) },
            located(failure, &|it, _| Some(it.stability.as_ref()?.failure_point)),
            own(Kind::Moment, "seismic_moment", |it| &it.seismic_moment),
        ]);
        all.extend(peak);
    }
    for (index, tip) in cracks[1].tips.iter().flatten().enumerate() {
        let coarse = cracks[0].tips.iter().flatten().find(|other| other.is_last == tip.is_last);
        if let Some(coarse) = coarse.filter(|_| law.grows()) {
            let (pointer, values) =
                (format!("{base}/tips/{index}/positions"), [coarse, tip].map(|it| it.positions.concat()));
            all.push(Quantity { size: 0.0, ..Quantity::series(Kind::Length, crack, pointer, times, values) });
        }
        for (mode, key) in ["k_i", "k_ii"].into_iter().enumerate() {
            let of = |tip: &TipSummary| [&tip.k_i, &tip.k_ii][mode].clone();
            let values = [coarse.map_or_else(|| vec![0.0; times.len()], of), of(tip)];
            let factor = Quantity::series(Kind::TipFactor, crack, format!("{base}/tips/{index}/{key}"), times, values);
            let position = Vector::from_column_slice(&tip.position) - model.origin;
            all.push(Quantity { formula_error: tip.formula_errors[mode] * factor.size, ..factor.at(position) });
        }
    }
    if let [Some(coarse), Some(fine)] = cracks.map(|crack| crack.rim.as_ref().filter(|rim| !rim.positions.is_empty())) {
        for (mode, key) in ["k_i", "k_ii", "k_iii"].into_iter().enumerate() {
            let mut values = [coarse, fine].map(|rim| [&rim.k_i, &rim.k_ii, &rim.k_iii][mode].concat());
            // Coarser cells may not part a rim from slip that stops short of it.
            let [of_coarse, of_fine] = &mut values;
            let stuck =
                of_coarse.iter_mut().zip(of_fine).filter(|(_, fine)| **fine == 0.0 && model.cracks[crack].law.slips());
            stuck.for_each(|(coarse, _)| *coarse = 0.0);
            let place = |(point, position): (usize, &Vec<f64>)| {
                let own = values[0].iter().zip(&values[1]).skip(point).step_by(fine.positions.len());
                let difference = own.map(|(coarse, fine)| (fine - coarse).abs()).fold(0.0, f64::max);
                (Vector::from_column_slice(position) - model.origin, difference + fine.formula_errors[point][mode])
            };
            let places = fine.positions.iter().enumerate().map(place).collect();
            let formula_error = fine.formula_errors.iter().map(|errors| errors[mode]).fold(0.0, f64::max);
            let factor = Quantity::series(Kind::TipFactor, crack, format!("{base}/rim/{key}"), times, values);
            all.push(Quantity { places, formula_error, ..factor });
        }
    }
    let is_stuck =
        |rim: &RimSummary| [&rim.k_ii, &rim.k_iii].into_iter().flatten().flatten().all(|&factor| factor == 0.0);
    let spans_rim = cracks[1]
        .rim
        .as_ref()
        .is_some_and(|rim| rim.positions.is_empty() || !(model.cracks[crack].law.slips() && is_stuck(rim)));
    all.iter_mut()
        .filter(|it| matches!(it.kind, Kind::MeanJump | Kind::Moment))
        .for_each(|it| it.spans_rim = spans_rim);
    all.extend(profiles.into_iter().flatten());
    all
}

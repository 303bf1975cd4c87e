//! Which calls belong together in a copy.
//!
//! A call has two *places*: its origin, and the place that it returns to. Calls that agree in either can share a copy
//! without any error, since the same words lead to them, or the same words follow. Treating both alike makes the search
//! about as good for a grammar whose phrases branch to the left as for its mirror image.

use super::copies::Call;
use super::subgrammars::Site;

/// A point of a subgrammar, in one of its copies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    point: Point,
    copy: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Point {
    /// A state that calls, and the state that it calls.
    Step { state: u32, entry: u32 },
    /// The origin of a site with several such steps.
    Site(u32),
    /// The number of a continuation.
    Return(u32),
}

/// The origin and the place of return that some calls share, where they do.
pub(super) type SharedPlaces = [Option<Place>; 2];

/// A call into a copy.
#[derive(Clone, Copy)]
pub(super) struct Incoming {
    pub call: Call,
    pub callee: u32,
    pub places: [Place; 2],
    pub flow: f64,
}

/// The places of a call at this site, given those that all calls into its own copy share. A left corner comes from
/// wherever they do, and a tail call returns to wherever they do.
pub(super) fn places(call: Call, site: Site, [outer_origin, outer_return]: SharedPlaces) -> [Place; 2] {
    let own = |point| Place { point, copy: call.caller };
    let origin = match (site.only_step, outer_origin) {
        (Some((first, entry)), Some(Place { point: Point::Step { state, entry: entered }, copy }))
            if site.is_left_corner && entered == first =>
        {
            Place { point: Point::Step { state, entry }, copy }
        }
        (Some((state, entry)), _) => own(Point::Step { state, entry }),
        (None, _) => own(Point::Site(call.site)),
    };
    [origin, outer_return.filter(|_| site.is_tail).unwrap_or(own(Point::Return(site.return_point)))]
}

pub(super) fn shared_places<'c>(calls: impl Iterator<Item = &'c Incoming> + Clone) -> SharedPlaces {
    [0, 1].map(|side| {
        let mut places = calls.clone().map(|call| call.places[side]);
        places.next().filter(|&first| places.all(|place| place == first))
    })
}

/// Groups of indices among the calls of one copy, with the most flow first. Each call is in one for the point that it
/// returns to, and in one for that of its origin. Only where all have the same point do its copies tell them apart.
pub(super) fn groups(calls: &[Incoming]) -> Vec<Vec<usize>> {
    let mut groups: Vec<(f64, Vec<usize>)> = Vec::new();
    for side in [1, 0] {
        let has_one_point = calls.iter().all(|it| it.places[side].point == calls[0].places[side].point);
        let key = |&at: &usize| (calls[at].places[side].point, has_one_point.then_some(calls[at].places[side].copy));
        let mut order = Vec::from_iter(0..calls.len());
        order.sort_by_key(key);
        let with_flow = |group: &[usize]| (group.iter().map(|&at| calls[at].flow).sum(), group.to_vec());
        groups.extend(order.chunk_by(|a, b| key(a) == key(b)).map(with_flow));
    }
    groups.sort_by(|a, b| b.0.total_cmp(&a.0));
    groups.into_iter().map(|(_, group)| group).collect()
}

//! The keywords that change only the report. The experiment and `report` share them.

use super::read;
use super::value::Value;
use anyhow::Result;
use magic_report::Measure;

pub fn measure(value: &Value) -> Result<Measure> {
    read::choice(&Measure::ALL.map(|measure| (measure.name(), measure)), value)
}

/// Defines a request as [`request`](super::request::request) does, and adds these keywords. The
/// request must have a `baseline`.
macro_rules! request_with_a_view {
    ($request:ident { $($keywords:tt)+ }) => {
        $crate::api::request::request! {
            $request {
                $($keywords)+
                /// The work by which the report compares the methods: projections, iterations or
                /// seconds [default: projections, or seconds where a method makes none]
                measure: Option<magic_report::Measure> = $crate::api::view::measure, "WORK";
                /// Compare the methods on one instance by their cost with restarts. Without
                /// restarts, the report compares the starts as they ran
                restarts: bool = $crate::api::read::flag, "", "true";
            }
        }

        impl $request {
            pub fn view(&self) -> magic_report::View {
                magic_report::View {
                    baseline: self.baseline.clone(),
                    measure: self.measure,
                    is_without_restarts: !self.restarts,
                }
            }
        }
    };
}
pub(super) use request_with_a_view;

use crate::error::Error;
use num_rational::Ratio;
use std::fmt;

/// The largest numerator and denominator that are read.
const LIMIT: i128 = 10i128.pow(18);

/// An exact number, in lowest terms.
///
/// It reads `7`, `5/2`, `0.25` and `2.5e-1`. It is written as `5/2`, or with `{:#}` as `2.5` if its
/// decimals end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(Ratio<i128>);

impl Fraction {
    /// `None` if the denominator is 0.
    pub fn new(numerator: i64, denominator: i64) -> Option<Self> {
        (denominator != 0).then(|| Self::of(numerator.into(), denominator.into()))
    }

    pub(crate) fn of(numerator: i128, denominator: i128) -> Self {
        Self(if denominator == 1 { numerator.into() } else { Ratio::new(numerator, denominator) })
    }

    /// The numerator, which carries the sign.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// How many times 1 / `denominator` it is, if that is a whole number.
    pub fn in_units(self, denominator: i64) -> Option<i128> {
        let denominator = i128::from(denominator);
        (denominator % self.denominator() == 0)
            .then(|| self.numerator().checked_mul(denominator / self.denominator()))?
    }

    /// The least denominator that suits both this and `denominator`, if it is not too large.
    pub fn common_denominator(self, denominator: i64) -> Option<i64> {
        let own = i64::try_from(self.denominator()).ok()?;
        (own / num_integer::gcd(own, denominator)).checked_mul(denominator)
    }

    pub(crate) fn whole(self) -> Option<i64> {
        self.in_units(1)?.try_into().ok()
    }

    pub(crate) fn rounded_to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    fn decimal(self) -> Option<String> {
        let (places, scaled) = (1..=18)
            .find_map(|places| Some((places as usize, self.in_units(10i64.pow(places))?)))?;
        let digits = format!("{:01$}", scaled.abs(), places + 1);
        let (whole, rest) = digits.split_at(digits.len() - places);
        Some(format!("{}{whole}.{rest}", if scaled < 0 { "-" } else { "" }))
    }

    fn parse(text: &str) -> Option<Self> {
        let (numerator, denominator) = match text.split_once('/') {
            Some((above, below)) => {
                let whole = |text: &str| text.trim().parse::<i64>().ok().map(i128::from);
                (whole(above)?, whole(below)?)
            }
            None => parse_decimal(text)?,
        };
        if denominator == 0 || numerator == i128::MIN {
            return None;
        }
        let fraction = Self::of(numerator, denominator);
        (fraction.numerator().abs().max(fraction.denominator()) <= LIMIT).then_some(fraction)
    }
}

/// The numerator and the denominator of a number such as `0.25` or `2.5e-1`.
fn parse_decimal(text: &str) -> Option<(i128, i128)> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    if !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // Zeros at the end do not count, but `.0` needs its one digit.
    let places = decimals.trim_end_matches('0').len().max(1).min(decimals.len());
    let number: i128 = format!("{whole}{}", &decimals[..places]).parse().ok()?;
    let shift = i32::from(exponent.parse::<i8>().ok()?) - i32::try_from(places).ok()?;
    let power = 10i128.checked_pow(shift.unsigned_abs())?;
    Some(if shift < 0 { (number, power) } else { (number.checked_mul(power)?, 1) })
}

impl From<i64> for Fraction {
    fn from(number: i64) -> Self {
        Self::of(number.into(), 1)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimal = (f.alternate() && self.denominator() > 1).then(|| self.decimal()).flatten();
        f.pad(&decimal.unwrap_or_else(|| self.0.to_string()))
    }
}

impl std::str::FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text.trim()).ok_or_else(|| {
            Error::Invalid(
                "expected a number such as 15, 5/2 or 0.25, with at most 18 digits".into(),
            )
        })
    }
}

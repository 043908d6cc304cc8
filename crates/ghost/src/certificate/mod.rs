//! Certificates: self-contained proofs of both bounds, as plain data.
//!
//! [`Length::certificate`](crate::Length::certificate) writes one and [`verify`](crate::verify())
//! checks it. The format and the checker are those of the crate `stmod-certificate`.

mod layers;
mod proofs;
mod subquotients;
mod towers;
mod writer;

pub use stmod_certificate::*;

/// Checks a certificate that this library has made, before it is handed on. The only errors are the
/// limits of `budget`, and then nothing is known.
///
/// # Panics
/// If it is not valid: the bounds that came with it are then in doubt.
pub fn confirm(certificate: &Certificate, budget: &crate::Budget) -> crate::Result<()> {
    own(verify_within(certificate, budget)).map(drop)
}

/// [`confirm`] for an upper bound on a generating number.
///
/// # Panics
/// If it is not valid.
pub fn confirm_number(
    certificate: &NumberCertificate,
    budget: &crate::Budget,
) -> crate::Result<()> {
    own(certificate.verify(budget)).map(drop)
}

/// The outcome of checking one of our own proofs.
pub(crate) fn own<T>(outcome: Result<T, VerifyError>) -> crate::Result<T> {
    outcome.map_err(|error| match error {
        VerifyError::Limit(limit) => limit,
        fault => panic!(
            "internal error: stmod's own certificate fails its check, so it is not written. \
             Do not rely on this result, and please report it. The fault: {fault}"
        ),
    })
}

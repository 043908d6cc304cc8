//! The rows that the manual shows. The others are only in `docs/performance.json`.

const PAGE: &str = "docs/performance.md";

/// The file of each table, the name in its marker, and its rows.
pub const TABLES: [(&str, &str, &[&str]); 6] = [
    (
        PAGE,
        "linalg",
        &[
            "linalg/product-gf2-4096",
            "linalg/echelon-gf2-4096",
            "linalg/product-gf3-4096",
            "linalg/echelon-gf3-4096",
            "linalg/product-gf4-4096",
            "linalg/echelon-gf4-4096",
            "linalg/product-gf5-4096",
            "linalg/echelon-gf5-4096",
            "linalg/product-gf251-4096",
            "linalg/echelon-gf251-4096",
            "linalg-fields/product-gf256-1024",
            "linalg-fields/echelon-gf256-1024",
            "linalg-fields/product-gf65521-1024",
            "linalg-fields/echelon-gf65521-1024",
        ],
    ),
    (
        PAGE,
        "modules",
        &[
            "modules/chop-3025",
            "modules/end-605",
            "modules/decompose-605",
            "modules-hard/conjugate",
        ],
    ),
    (
        PAGE,
        "stable",
        &[
            "stable/sigma-200-C3xC3",
            "stable/gel5-example",
            "stable/q8-lengths",
            "stable/resolution-C2^4",
        ],
    ),
    (
        PAGE,
        "cohomology",
        &["cohomology/ring-32-27", "cohomology/sylow-M12-3", "cohomology/sylow-M11-3"],
    ),
    (
        "README.md",
        "speed",
        &[
            "linalg/product-gf2-4096",
            "linalg-avx2/product-gf2-4096",
            "linalg/product-gf3-4096",
            "linalg-avx2/product-gf3-4096",
            "modules/chop-3025",
            "stable/resolution-C2^4",
            "stable/sigma-200-C3xC3",
        ],
    ),
    (
        "crates/linalg/README.md",
        "speed",
        &[
            "linalg/product-gf2-4096",
            "linalg-avx2/product-gf2-4096",
            "linalg/product-gf3-4096",
            "linalg-avx2/product-gf3-4096",
            "linalg/product-gf4-4096",
            "linalg-avx2/product-gf4-4096",
            "linalg/product-gf251-4096",
            "linalg-avx2/product-gf251-4096",
        ],
    ),
];

#[cfg(test)]
mod tests {
    #[test]
    fn each_row_exists() {
        let cases = crate::cases::all();
        for id in super::TABLES.iter().flat_map(|table| table.2) {
            assert!(cases.iter().any(|case| case.id == *id), "{id}");
        }
    }
}

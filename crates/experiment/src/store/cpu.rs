//! The name of this machine's processor, for the manifest.

/// Virtual machines often give every generation one name, so the family and model are added.
#[cfg(target_arch = "x86_64")]
pub fn name() -> String {
    let cpuid = raw_cpuid::CpuId::new();
    let brand = cpuid.get_processor_brand_string();
    let name = brand.as_ref().map_or(std::env::consts::ARCH, |brand| brand.as_str().trim());
    match cpuid.get_feature_info() {
        Some(info) => format!("{name} (family {}, model {})", info.family_id(), info.model_id()),
        None => name.into(),
    }
}

/// As Windows, macOS or Linux names it.
#[cfg(not(target_arch = "x86_64"))]
pub fn name() -> String {
    let ask = |program: &str, arguments: &[&str]| {
        let output =
            std::process::Command::new(program).args(arguments).env("LC_ALL", "C").output();
        String::from_utf8(output.ok().filter(|output| output.status.success())?.stdout).ok()
    };
    let model = |table: String| {
        table.lines().find_map(|line| line.strip_prefix("Model name:").map(String::from))
    };
    (std::env::var("PROCESSOR_IDENTIFIER").ok())
        .or_else(|| ask("sysctl", &["-n", "machdep.cpu.brand_string"]))
        .or_else(|| ask("lscpu", &[]).and_then(model))
        .map_or(std::env::consts::ARCH.into(), |name| name.trim().into())
}

#!/usr/bin/env bash
set -euo pipefail
root=$(cd "$(dirname "$0")" && pwd)

usage() {
    cat <<TEXT
Usage: $0 [--dry-run] [--profile NAME|FILE] [spark-submit's options] JOB [the job's options]

  JOB        one of: $(jobs_known)
  --dry-run  print the spark-submit command instead of running it
  --profile  Spark properties: a name in conf/ or a file; if not given, the one that suits the master

See docs/clusters.md.
TEXT
}

jobs_known() { (cd "$root/jobs" && echo *.py | sed 's/\.py//g; s/_/-/g'); }

fail() {
    echo "submit.sh: $1" >&2
    exit 2
}

# Print the properties of a file as KEY=VALUE lines. A line that ends in a backslash goes on in the next.
properties() {
    [[ -f $1 ]] || return 0
    awk '{ sub(/\r$/, ""); sub(/^[ \t]+/, "") }
        held == "" && /^[#!]/ { next }
        match($0, /\\+$/) && RLENGTH % 2 { held = held substr($0, 1, length($0) - 1); next }
        { print held $0; held = "" }
        END { print held }' "$1" | sed -nE 's/[[:space:]]+$//; s/^(spark\.[^[:space:]=:]+)[[:space:]=:]+(.*)/\1=\2/p'
}

# Print a property as spark-submit will see it: the last of the site's, the profile's and the command line's.
property() {
    { properties "$defaults" && properties "$profile" && printf '%s\n' "${assigned[@]:-}"; } | sed -n "s/^$1=//p" | tail -1
}

python=${PYSPARK_DRIVER_PYTHON:-}
[[ -n $python || ! -x $root/.venv/bin/python ]] || python=$root/.venv/bin/python
python=${python:-python3}

if [[ -z ${SPARK_HOME:-} ]]; then
    SPARK_HOME=$("$python" -c 'from importlib.util import find_spec as f; print(f("pyspark").origin[:-12])' 2>/dev/null) || true
fi
if [[ -n $SPARK_HOME ]]; then
    export SPARK_HOME
    spark_submit=$SPARK_HOME/bin/spark-submit
    site=$SPARK_HOME/conf
else
    unset SPARK_HOME
    spark_submit=spark-submit
    # It is a link into Spark's folder, or else a distribution's wrapper, whose settings are under /etc.
    site=$(dirname "$(readlink -f "$(command -v spark-submit)" 2>/dev/null)")/../conf
    [[ -f $site/spark-defaults.conf ]] || site=/etc/spark/conf
fi

defaults=${SPARK_CONF_DIR:-$site}/spark-defaults.conf
secret='secret|passw|token|key|credential'
dry_run='' own_defaults='' profile='' master='' mode='' archives='' assigned=() passed=()
while [[ ${1:-} == -* ]]; do
    option=$1
    shift
    case $option in
        -h | --help) usage && exit ;;
        --dry-run) dry_run=yes && continue ;;
        -v | --verbose | --supervise | --load-spark-defaults) passed+=("$option") && continue ;;
        --*=*) value=${option#*=} option=${option%%=*} ;;
        *) [[ $# -gt 0 ]] || fail "$option needs a value."; value=$1; shift ;;
    esac
    case $option in
        --profile) profile=$value && continue ;;
        --master) master=$value && continue ;;
        --archives) archives=$value && continue ;;
        --deploy-mode) mode=$value ;;
        --properties-file) defaults=$value own_defaults=yes && continue ;;
        -c | --conf) assigned+=("$value") ;;
    esac
    passed+=("$option" "$value")
done

[[ $# -gt 0 ]] || { usage >&2 && exit 2; }
job=$root/jobs/${1//-/_}.py
[[ -f $job ]] || fail "$1 is not a job. Choose one of: $(jobs_known). A job's options go after its name."
shift

if [[ -n $profile && ! -f $profile ]]; then
    [[ -f $root/conf/$profile.conf ]] || fail "--profile $profile is neither a file nor a profile in $root/conf."
    profile=$root/conf/$profile.conf
fi
master=${master:-$(property spark.master)}
master=${master:-${MASTER:-}}
case ${master:=local[*]} in
    local*) kind=local ;;
    spark://*) kind=standalone ;;
    yarn) kind=yarn ;;
    k8s://*) kind=kubernetes ;;
    *) fail "--master $master is none of local[N], spark://HOST:PORT, yarn and k8s://URL." ;;
esac
case $profile in
    "$root"/conf/standalone.conf | "$root"/conf/kubernetes.conf)
        [[ $kind != local ]] || fail "This profile needs the cluster's address. Add --master URL." ;;
    '') profile=$root/conf/$kind.conf ;;
esac
mode=${mode:-$(property spark.submit.deployMode)}
mode=${mode:-${DEPLOY_MODE:-}}
[[ $kind/$mode != standalone/cluster ]] || fail "A standalone master runs no Python drivers. Use --deploy-mode client."
has_image() { [[ -n $(property spark.kubernetes.container.image)$(property "spark.kubernetes.$1.container.image") ]]; }
[[ $kind != kubernetes ]] || { has_image executor && { [[ $mode != cluster ]] || has_image driver; }; } ||
    fail "Kubernetes needs an image with Spark and Python. Add --conf spark.kubernetes.container.image=NAME."

# Anyone can read a command line with ps. A profile that may hold a secret goes in a private file, after the site's own
# defaults, which --properties-file would otherwise hide. Any other profile goes as --conf, where a dry run shows it.
command=("$spark_submit" --master "$master")
if ! properties "$profile" | grep -iE "$secret|://[^/]*:[^/]*@" >/dev/null; then
    while IFS= read -r line; do command+=(--conf "$line"); done < <(properties "$profile")
    [[ -z $own_defaults ]] || command+=(--properties-file "$defaults")
elif [[ -n $dry_run ]]; then
    command+=(--properties-file PRIVATE_COPY_OF_THE_DEFAULTS_AND_THE_PROFILE)
else
    private=$(mktemp "${TMPDIR:-/tmp}/crossnym-properties.XXXXXX")
    # spark-submit takes this process's place, so another one removes the file when it has ended.
    (trap '' INT HUP && while kill -0 $$; do sleep 1; done; rm -f "$private") </dev/null &>/dev/null &
    { [[ ! -f $defaults ]] || cat "$defaults"; printf '\n\n'; properties "$profile" | sed 's/\\/&&/g'; } >"$private"
    command+=(--properties-file "$private")
fi

if [[ $kind == local ]]; then
    export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
    command+=(--conf "spark.pyspark.python=$python")
    # The JVM refuses to start with two collectors.
    if [[ "${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ -XX:\+Use[A-Za-z0-9]+GC ]]; then
        command=("${command[@]//-XX:+UseParallelGC /}")
    fi
else
    if [[ -n $dry_run && -z ${CROSSNYM_ENVIRONMENT:-} ]]; then
        environment=OUTPUT_OF_CROSSNYM_PACK
    else
        environment=$("$python" -m crossnym pack) || fail "Nothing was packed, so nothing was submitted."
    fi
    if [[ $environment != none ]]; then
        [[ $kind == yarn || $environment != *.tar && $environment != *.zip ]] ||
            fail "$environment: Spark keeps bin/python executable only in a .tar.gz or .tgz. Use one of those."
        archives=${archives:-$(property spark.archives)}
        archives=${archives:+$archives,}$environment#crossnym-environment
        shipped=./crossnym-environment/bin/python
        command+=(--conf "spark.pyspark.python=$shipped")
        # A site's own choice for drivers would otherwise win.
        [[ $mode != cluster || -z $(property spark.pyspark.driver.python) ]] ||
            command+=(--conf "spark.pyspark.driver.python=$shipped")
    fi
fi
[[ -z $archives ]] || command+=(--archives "$archives")
if [[ $mode == cluster ]]; then
    unset PYSPARK_DRIVER_PYTHON # it names a path on this machine
else
    command+=(--conf "spark.pyspark.driver.python=$python")
fi
command+=(${passed[@]+"${passed[@]}"} "$job" "$@")

if [[ -n $dry_run ]]; then
    shopt -s nocasematch
    hidden="^(spark\.[^=]*($secret)[^=]*)="
    for word in "${command[@]}"; do
        [[ ! $word =~ $hidden ]] || word=${BASH_REMATCH[1]}=HIDDEN
        printf '%q ' "$word"
    done
    echo
    exit
fi
command -v "$spark_submit" >/dev/null || fail "$spark_submit is not there. Set SPARK_HOME, or run: make install"
"$python" -c 'import crossnym' 2>/dev/null ||
    fail "$python cannot import crossnym. Run make install, or name another Python in PYSPARK_DRIVER_PYTHON."
exec "${command[@]}"

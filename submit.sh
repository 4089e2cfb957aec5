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

# Print the properties of a file as KEY=VALUE lines.
properties() {
    [[ ! -f $1 ]] || sed -nE 's/[[:space:]]+$//; s/^[[:space:]]*(spark\.[^[:space:]=:]+)[[:space:]=:]+(.*)/\1=\2/p' "$1"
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
else
    unset SPARK_HOME
    spark_submit=spark-submit
fi

defaults=${SPARK_CONF_DIR:-${SPARK_HOME:-}/conf}/spark-defaults.conf
dry_run='' profile='' master='' mode='' archives='' assigned=() passed=()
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
        --properties-file) defaults=$value ;;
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
[[ $kind/$mode != standalone/cluster ]] || fail "A standalone master runs no Python drivers. Use --deploy-mode client."
[[ $kind != kubernetes || -n $(property spark.kubernetes.container.image) ]] ||
    fail "Kubernetes needs an image with Spark and Python. Add --conf spark.kubernetes.container.image=NAME."

# The profile goes as --conf, since --properties-file would hide the site's own spark-defaults.conf.
command=("$spark_submit" --master "$master")
while IFS= read -r line; do command+=(--conf "$line"); done < <(properties "$profile")

if [[ $kind == local ]]; then
    export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
    command+=(--conf "spark.pyspark.python=$python")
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
        command+=(--conf spark.pyspark.python=./crossnym-environment/bin/python)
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
    secret='^(spark\.[^=]*(secret|password|token|key)[^=]*)='
    for word in "${command[@]}"; do
        [[ ! $word =~ $secret ]] || word=${BASH_REMATCH[1]}=HIDDEN
        printf '%q ' "$word"
    done
    echo
    exit
fi
command -v "$spark_submit" >/dev/null || fail "$spark_submit is not there. Set SPARK_HOME, or run: make install"
"$python" -c 'import crossnym' 2>/dev/null ||
    fail "$python cannot import crossnym. Run make install, or name another Python in PYSPARK_DRIVER_PYTHON."
exec "${command[@]}"

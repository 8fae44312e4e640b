#!/usr/bin/env bash
# Installs the package as a user would, from a tarball and from git, outside the checkout, and tries each way in.
# Usage: check.sh [tarball] [git]. The git install takes the last commit, not the working tree.
set -euo pipefail
repo=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=test AWS_REGION=us-east-1 AWS_EC2_METADATA_DISABLED=true
export AWS_ENDPOINT_URL=http://127.0.0.1:9 CDK_DISABLE_CLI_TELEMETRY=true CDK_DISABLE_VERSION_CHECK=true

# npm puts the project's own Node first on the path, and passes on its settings. A user has neither.
PATH=$(tr ':' '\n' <<<"$PATH" | grep -v 'node_modules' | paste -sd:)
unset npm_config_local_prefix npm_config_allow_scripts

fail() { echo "FAILED: $*" >&2; exit 1; }
add() { npm install --prefer-offline --no-audit --no-fund --loglevel=error "$@" >/dev/null; }
locked() { node -p "'$1@' + require('$repo/node_modules/$1/package.json').version"; }
compile() { "$repo/node_modules/.bin/tsc" --strict --target es2022 --module nodenext --types node "$@"; }

check_commands() {
  printf 'id,processing_time,due_date\n1,5,6\n2,4,10\n3,3,13\n4,2,13\n' >jobs.csv
  for verb in solve run; do
    node_modules/.bin/moore "$verb" jobs.csv --out "$verb" >/dev/null
    [ "$(node -p "require('./$verb/jobs.csv/summary.json').totalProcessingTime.onTime")" = 9 ] || fail "moore $verb"
  done
  node_modules/.bin/moore page >/dev/null
  grep -q Content-Security-Policy moore.html || fail 'moore page'
  cp "$repo/test/package/local-stack.mjs" .
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED=true node local-stack.mjs || fail 'moore serve and the client'
}

check_library() {
  [ ! -e node_modules/aws-cdk-lib ] || fail 'the optional peers were installed'
  if grep -rlE '@aws-sdk|@smithy|aws-cdk-lib' node_modules/moore-scheduler/dist/library; then fail 'the library holds AWS code'; fi
  for name in summary settings message; do
    node -e "require('moore-scheduler/schemas/$name.schema.json').title.length"
  done
  add "$(locked @types/node)"
  cp "$repo/test/package/library.ts" library.mts
  compile library.mts
  node library.mjs
  # Bundled again, as a Lambda function would be, in esbuild's default format.
  cp "$repo/test/package/rebundled.mjs" .
  "$repo/node_modules/.bin/esbuild" rebundled.mjs --bundle --platform=node --log-level=error | node || fail 'a bundle'
}

check_construct() {
  add "$(locked aws-cdk-lib)" "$(locked constructs)"
  [ ! -e node_modules/esbuild ] || fail 'esbuild was installed'
  cp "$repo"/docs/code/{customised,subscribe}.ts .
  cp "$repo/docs/code/minimal-app.ts" app.cts
  cp "$repo/docs/code/minimal-app.ts" app.mts
  compile --skipLibCheck app.cts app.mts customised.ts subscribe.ts
  for app in app.cjs app.mjs; do
    CDK_OUTDIR="$app.out" node "$app"
    grep -q 'AWS::StepFunctions::StateMachine' "$app.out/Planning.template.json" || fail "$app has no state machine"
    [ "$(find "$app.out" -name index.mjs | wc -l)" -eq 6 ] || fail "$app lacks handlers"
  done
}

check_readme_links() {
  local root=node_modules/moore-scheduler page target
  for page in "$root/README.md" "$root"/docs/*.md; do
    for target in $(grep -oE '\]\([^)#:]+[)#]' "$page" | sed -E 's/^..|.$//g'); do
      [ -e "$(dirname "$page")/$target" ] || fail "$page links to $target, which the package lacks"
    done
  done
}

# What `cdk init` sets up, on the oldest peers that are promised: TypeScript 5, CommonJS and Jest.
check_commonjs() {
  cp -r "$repo/test/package/commonjs" "$work/commonjs"
  cd "$work/commonjs"
  add "$work"/*.tgz aws-cdk-lib@2.260.0 constructs@10.6.0 typescript@5 jest@29 ts-jest@29 @types/jest@29 @types/node@20
  node -e "if (require('moore-scheduler').schedule([]).status !== 'optimal') process.exit(1)" || fail require
  node_modules/.bin/tsc --noEmit || fail 'TypeScript 5 with commonjs'
  node_modules/.bin/tsc --noEmit --module nodenext --moduleResolution nodenext || fail 'TypeScript 5 with nodenext'
  node_modules/.bin/jest --silent 2>jest.log || fail "$(cat jest.log)"
}

check_vite() {
  cp -r "$repo/test/package/vite" "$work/vite"
  cd "$work/vite"
  add "$work"/*.tgz "$(locked vite)"
  node_modules/.bin/vite build --logLevel warn 2>&1 | tee vite.log
  if grep -qi externalized vite.log; then fail 'the browser bundle asks for a module of Node'; fi
  "$repo/node_modules/.bin/node" "$repo/test/package/open-bundle.ts" dist
}

for source in ${*:-tarball git}; do
  mkdir "$work/$source"
  cd "$work/$source"
  npm init --yes >/dev/null
  case $source in
    tarball)
      (cd "$repo" && npm pack --loglevel=error --pack-destination "$work" >/dev/null)
      add "$work"/*.tgz
      ;;
    git) add "git+file://$repo" ;;
    *) fail "choose tarball or git, not $source" ;;
  esac
  check_commands
  check_library
  check_construct
  echo "From $source, on Node $(node --version): the commands, the library and the construct work."
  [ "$source" = tarball ] || continue
  check_readme_links
  check_commonjs
  check_vite
  echo 'From tarball: require, TypeScript 5, Jest, the oldest CDK and Vite work.'
done

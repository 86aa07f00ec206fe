# Every published library still offers all that the first release did. tests/format does the same for
# the hidden items that generated code uses.

RELEASE=adf8b82

export PYTHONDONTWRITEBYTECODE=1
python3 -m unittest discover .ci/api

if ! git cat-file -e "$RELEASE^{commit}" 2> /dev/null; then
  skip "the stage api, which needs the commit $RELEASE: run git fetch --unshallow"
  exit
fi
released=target/released-$RELEASE
mkdir -p $released
git archive $RELEASE | tar --extract --directory $released
python3 .ci/api/compare.py $released .

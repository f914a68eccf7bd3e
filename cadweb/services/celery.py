"""Celery's own program, kept from importing what lies in the folder that it is started in.

This is the only module that touches Celery's private parts: its `__main__` and `cwd_in_path`.
"""

from contextlib import nullcontext

from celery.__main__ import main
from celery.utils import imports

if __name__ == "__main__":
    # Celery has no option for this. Changing folder instead would break relative paths.
    imports.cwd_in_path = nullcontext
    main()

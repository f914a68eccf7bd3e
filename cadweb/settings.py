"""Django's settings. docs/installation.md lists the environment variables that change them."""

import hashlib
import os
from pathlib import Path

import django_stubs_ext
from celery.schedules import crontab

from cadweb import environment
from cadweb.folder import DataFolder

# Lets annotations such as ModelAdmin[User] be evaluated.
django_stubs_ext.monkeypatch()

_folder = DataFolder.from_environment()
DATA_DIR = _folder.path
REDIS_URL = environment.redis_url(_folder)
SECRET_KEY = os.environ.get("CADWEB_SECRET_KEY") or _folder.secret_key()
DEBUG = environment.flag("CADWEB_DEBUG")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.hosts()]
SWITCH_URL = environment.switch_url()
SWITCH_TOKEN = environment.switch_token()
SWITCH_TIMEOUT = environment.whole_number("CADWEB_SWITCH_TIMEOUT", 15, least=1, most=120)

BACKUPS_DIR = Path(os.environ.get("CADWEB_BACKUPS") or DATA_DIR / "backups").expanduser()
BACKUP_HOURS = environment.whole_number("CADWEB_BACKUP_HOURS", 24)
BACKUPS_KEPT = environment.whole_number("CADWEB_BACKUPS_KEPT", 14, least=1)

FAILURE_RECORDS_DIR = Path(
    os.environ.get("CADWEB_FAILURE_RECORDS") or DATA_DIR / "failure-records"
).expanduser()
FAILURE_RECORDS_SECONDS = environment.whole_number("CADWEB_FAILURE_SECONDS", 600, least=5)
FAILURE_PRINTER = os.environ.get("CADWEB_PRINTER", "").strip()
DEMO_DAYS = environment.whole_number("CADWEB_DEMO_DAYS", 457, most=3650)

INSTALLED_APPS = [
    "cadweb",
    "demo",
    "frontend",
    "planning",
    "reports",
    "dispatch",
    "complaints",
    "addressing",
    "agency",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "agency.signin.headers.add_headers",
    "cadweb.middleware.refuse_bad_addresses",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "agency.signin.middleware.SignInMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "agency.settings.middleware.AgencyTimeZoneMiddleware",
    "cadweb.middleware.ExplainWaits",
]
ROOT_URLCONF = "cadweb.urls"
ASGI_APPLICATION = "cadweb.asgi.application"
# The admin site adds its own slashes.
APPEND_SLASH = False
DATA_UPLOAD_MAX_MEMORY_SIZE = 256 * 1024
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {
    "default": environment.database(
        _folder, pool_size=environment.whole_number("CADWEB_DB_POOL", 0)
    )
}
STANDBYS = environment.standbys()
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

USE_TZ = True
TIME_ZONE = "UTC"
USE_I18N = False

AUTH_USER_MODEL = "agency.User"
LOGIN_URL = "/sign-in"
LOGIN_REDIRECT_URL = "/"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
] + [{"NAME": "agency.signin.passwords.BannedWordValidator"}]
SESSION_ENGINE = "agency.signin.store"
# How long a session can still be renewed in place. It stops working after 12 hours.
SESSION_COOKIE_AGE = 48 * 3600
# Browsers share cookies between the ports of a host: a training system would sign out the live one.
_installation = hashlib.sha256(f"cookies {SECRET_KEY}".encode()).hexdigest()[:8]
SESSION_COOKIE_NAME = f"cadweb_session_{_installation}"
CSRF_COOKIE_NAME = f"cadweb_csrf_{_installation}"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = environment.flag("CADWEB_HTTPS")
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SESSION_COOKIE_SECURE else 0

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
# File names carry no hash, so a browser must ask each time or an upgrade would mix old and new.
WHITENOISE_MAX_AGE = 0
WHITENOISE_ALLOW_ALL_ORIGINS = False

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "agency.signin.tokens.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["agency.web.parsers.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "agency.web.rest.handle_error",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "cadweb",
    "VERSION": "1",
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [
        "dispatch.live.api.add_frames",
        "drf_spectacular.hooks.postprocess_schema_enums",
    ],
    # Several rows have a `kind` or a `status`.
    "ENUM_NAME_OVERRIDES": {
        "KindEnum": "complaints.models.Kind",
        "MessageKindEnum": "dispatch.messages.models.MessageKind",
        "StatusEnum": "dispatch.units.statuses.Status",
    },
}

CHANNEL_LAYERS = {
    "default": {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [{"address": REDIS_URL, "socket_connect_timeout": 0.5}]},
    }
}

CELERY_BROKER_URL = environment.broker_url(REDIS_URL)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "run" / "schedule")
CELERY_BEAT_SCHEDULE = {
    "sweep-jobs": {"task": "agency.tasks.sweep_jobs", "schedule": 15, "options": {"expires": 15}},
    "run-schedules": {
        "task": "reports.tasks.run_schedules",
        "schedule": 30,
        "options": {"expires": 30},
    },
    "refresh-mirror": {
        "task": "reports.tasks.refresh_mirror",
        "schedule": 60,
        "options": {"expires": 60},
    },
    "flags": {"task": "addressing.tasks.check_flags", "schedule": 30, "options": {"expires": 30}},
    "lists": {"task": "addressing.tasks.check_lists", "schedule": crontab(minute=41)},
    "back-up": {"task": "cadweb.tasks.back_up", "schedule": 600, "options": {"expires": 600}},
    "failure-records": {
        "task": "dispatch.tasks.write_failure_records",
        "schedule": FAILURE_RECORDS_SECONDS,
        "options": {"expires": FAILURE_RECORDS_SECONDS},
    },
    "purge-receipts": {
        "task": "dispatch.tasks.purge_receipts",
        "schedule": crontab(hour=9, minute=17),
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "cadweb.logs.Discreet"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "uvicorn.error": {"handlers": ["stderr"], "level": "WARNING", "propagate": False},
        # A refused command is a 409 and everyday work, not a warning.
        "django.request": {"level": "ERROR"},
        # It would warn of each attempt to connect, several times a second.
        "psycopg.pool": {"level": "ERROR"},
    },
}

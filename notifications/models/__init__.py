"""Notifications, their recipients and deliveries, and the rows that workers share."""

from auditlog.registry import auditlog

from notifications.models.alarm import Alarm
from notifications.models.backlog import Backlog
from notifications.models.content import Recording, Template
from notifications.models.delivery import Delivery, Receipt, Recipient, Result, Status
from notifications.models.machinery import Mark, Pace, PageCode, Trouble
from notifications.models.notification import (
    Answer,
    Kind,
    Lane,
    Mode,
    Notification,
    Priority,
    State,
)
from notifications.models.policy import Policy, PolicyStep
from notifications.models.reply import Reply
from notifications.models.timeline import Event

__all__ = [
    "Alarm",
    "Answer",
    "Backlog",
    "Delivery",
    "Event",
    "Kind",
    "Lane",
    "Mark",
    "Mode",
    "Notification",
    "Pace",
    "PageCode",
    "Policy",
    "PolicyStep",
    "Priority",
    "Receipt",
    "Recipient",
    "Recording",
    "Reply",
    "Result",
    "State",
    "Status",
    "Template",
    "Trouble",
]

auditlog.register(Template)
auditlog.register(Policy)
auditlog.register(PolicyStep, m2m_fields={"on_call", "backup", "groups", "contacts"})

"""API routes for alarms, the inbox, notifications, policies, templates and replies."""

from directory.base.rest.routes import router
from notifications.api.alarms import AlarmViewSet
from notifications.api.inbox import InboxViewSet
from notifications.api.notifications import NotificationViewSet
from notifications.api.saved import PolicyViewSet, ReplyViewSet, TemplateViewSet

router.register("alarms", AlarmViewSet)
router.register("inbox", InboxViewSet, basename="inbox")
router.register("notifications", NotificationViewSet)
router.register("policies", PolicyViewSet)
router.register("replies", ReplyViewSet)
router.register("templates", TemplateViewSet)

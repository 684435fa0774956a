from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.administration.api import people as people_api
from audits.administration.api import setup as setup_api
from audits.administration.views import coordinators, people, setup

pages = [
    path("setup/", setup.task_list, name="setup"),
    path("setup/tasks/organisation/", setup.Letterhead.as_view(), name="setup-organisation"),
    path("setup/tasks/mail/", setup.MailTest.as_view(), name="setup-mail"),
    path("setup/tasks/calendar/", setup.ConfirmCalendar.as_view(), name="setup-calendar"),
    path("people/", people.UserList.as_view(), name="people"),
    path("people/add/", people.Add.as_view(), name="people-add"),
    path("people/invite/", people.Invite.as_view(), name="people-invite"),
    path("people/invitations/<int:pk>/revoke/", people.Revoke.as_view(), name="people-revoke"),
    path("people/coordinators/", coordinators.CoordinatorList.as_view(), name="people-coordinators"),
    path("people/coordinators/add/", coordinators.Add.as_view(), name="people-coordinator-add"),
    path("people/coordinators/<slug:code>/change/", coordinators.Change.as_view(), name="people-coordinator-change"),
    path("people/<int:pk>/", people.person, name="person"),
    path("people/<int:pk>/details/", people.ChangeDetails.as_view(), name="person-details"),
    path("people/<int:pk>/role/", people.ChangeRole.as_view(), name="person-role"),
    path("people/<int:pk>/deactivate/", people.Deactivate.as_view(), name="person-deactivate"),
    path("people/<int:pk>/reactivate/", people.Reactivate.as_view(), name="person-reactivate"),
    path("people/<int:pk>/hand-over/", people.HandOver.as_view(), name="person-hand-over"),
    path("people/<int:pk>/password-link/", people.OfferPassword.as_view(), name="person-password-link"),
    path("people/<int:pk>/password/remove/", people.RemovePassword.as_view(), name="person-password-removal"),
    path("people/<int:pk>/second-factor/", people.ResetSecondFactor.as_view(), name="person-second-factor"),
]

_router = SimpleRouter()
_router.register("users", people_api.Users, "account")
_router.register("invitations", people_api.AllInvitations, "any-invitation")
api = [
    path("roles/", people_api.roles),
    path("setup/", setup_api.tasks),
    path("setup/test-mail/", setup_api.send_test_mail),
    path("setup/calendar-check/", setup_api.confirm_calendar),
    *_router.urls,
]

"""The neural scorer of tags, elementary trees and attachments."""

#lang racket
(require "lib/probe.rkt")

(try (directory-exists? "probe") (directory-list "probe") (make-directory* "probe/b/c/") (make-directory "probe/a")
     (with-handlers ([exn:fail:filesystem? void]) (make-directory "probe/a") 1)
     (directory-list "probe") (directory-list "probe/b" #:build? #t) (delete-directory "probe")
     (for-each delete-directory '("probe/b/c" "probe/b" "probe/a" "probe")) (directory-exists? "probe")
     (directory-exists? (current-directory)))

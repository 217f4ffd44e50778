#lang racket
;; expect: output
;; `sync` and its events.
(require racket/async-channel)
(define (settle) (sync (system-idle-evt)))
(define (tagged tag event) (wrap-evt event (λ results (cons tag results))))
(define-values (a b) (values (make-channel) (make-channel)))

(void (thread (λ () (channel-put b 1) (channel-put a 2))))
(for/list ([i 2]) (sync (tagged 'a a) (choice-evt never-evt (tagged 'b b))))
(list (sync/timeout 0 a) (sync/timeout 0.01 a b) (sync/timeout (λ () 'polled) never-evt) (channel-try-get a))
(list (eq? (sync always-evt) always-evt) (map evt? (list a (current-thread) 'no)) (handle-evt? (handle-evt a void)))
(sync (wrap-evt (wrap-evt always-evt (λ (_) (values 1 2))) +))
(sync (guard-evt (λ () 'no-event)))
(list (sync (poll-guard-evt list)) (sync/timeout 0 (poll-guard-evt list)))

(define declined '())
(define (watched name event)
  (nack-guard-evt (λ (nack) (thread (λ () (sync nack) (set! declined (cons name declined)))) event)))
(thread-wait (thread (λ () (sync (watched 'loser never-evt) (watched 'winner (thread (λ () (sleep 0.01))))))))
(settle)
(kill-thread (let ([waiting (thread (λ () (sync (watched 'killed never-evt))))]) (settle) waiting))
(settle)
declined

(let* ([gate (make-semaphore)] [passed 0])
  (for ([i 3]) (thread (λ () (sync (semaphore-peek-evt gate)) (set! passed (+ passed 1)))))
  (settle)
  (semaphore-post gate)
  (settle)
  (list passed (eq? (sync gate) gate) (sync/timeout 0 gate)))
(let ([child (thread (λ () (sync (thread-receive-evt)) (channel-put a (thread-receive))))])
  (thread-send child 'mail)
  (list (sync a) (eq? (sync child) child) (evt? (sync (thread-dead-evt child)))))
(let ([soon (alarm-evt (+ (current-inexact-milliseconds) 20))])
  (list (eq? (sync soon (alarm-evt +inf.0)) soon) (eq? (sync/timeout 0 soon) soon)))

(let* ([queue (make-async-channel 2)] [sent 0])
  (thread (λ () (for ([i 4]) (async-channel-put queue i) (set! sent (+ sent 1)))))
  (settle)
  (list sent (async-channel-get queue) (sync queue) (begin (settle) sent)
        (sync/timeout 0 (async-channel-put-evt queue 'full)) (async-channel-try-get queue) (async-channel-get queue)
        (async-channel-try-get queue)))

(struct inbox (channel) #:property prop:evt 0)
(struct constant (value) #:property prop:evt (λ (self) (wrap-evt always-evt (λ (_) (constant-value self)))))
(list (evt? (inbox a)) (sync (inbox never-evt) (constant 'own)) (sync/timeout 0 (inbox 'no-event)))

;; A handler is in tail position, and an event that is always ready does not keep another out.
(void (thread (λ () (channel-put a 'stop))))
(let loop () (sync (handle-evt always-evt (λ (_) (sleep 0) (loop))) a))
;;> '((b 1) (a 2))
;;> '(#f #f polled #f)
;;> '(#t (#t #t #f) #t)
;;> 3
;;> #<evt>
;;> '((#f) (#t))
;;> '(killed loser)
;;> '(3 #t #f)
;;> '(mail #t #t)
;;> '(#t #t)
;;> '(2 0 1 4 #f 2 3 #f)
;;> '(#t own #f)
;;> 'stop
